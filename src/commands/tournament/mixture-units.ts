import { affordableSeats, type Effort } from "../../arena/effort.js";
import type { Episode } from "../../market/types.js";
import { BARRIER } from "../../runner/job.js";
import { episodeOf, type Scenario } from "../../scenario/scenario.js";
import { clamp, times } from "../../support/arrays.js";
import { cellsOf } from "../shared/progress.js";
import type { Settings } from "../shared/settings.js";
import { equilibriaOf } from "./equilibria.js";
import type { Memories } from "./line-ups.js";
import type { Mixture, MixtureEntry, MixtureUnit } from "./mixture-task.js";
import { isMixed, refined } from "./mixtures.js";
import type { TournamentTally } from "./tally.js";

const MOST_STAGES = 4;
/** Line-ups of rivals for one mixture in one stage, over all the episodes. An episode has at least four. */
const LINE_UPS: Record<Effort, number> = { none: 400, quick: 400, standard: 2000, deep: 20_000 };
const FEWEST_LINE_UPS = 4;

type Common = Pick<MixtureUnit, "rules" | "distribution" | "strategies" | "tested">;

/** The units that move each mechanism's mixed equilibria, stage by stage, and then score them on other episodes. */
export class MixtureSearch {
  /** How many units it has planned so far. */
  size = 0;
  /** Learners' memories, by mechanism and then by the episode that needs them. */
  private readonly lessons: Map<number, Memories>[];
  /** The entries of the latest stage. */
  private entries: MixtureEntry[] = [];

  constructor(
    private readonly scenario: Scenario,
    private readonly settings: Settings,
    private readonly common: Common,
  ) {
    this.lessons = scenario.mechanisms.map(() => new Map());
  }

  remember(mechanism: string, episode: number, lessons: Memories): void {
    this.lessons[this.scenario.mechanisms.indexOf(mechanism)].set(episode, lessons);
  }

  add(entry: MixtureEntry): void {
    this.entries.push(entry);
  }

  /** The tallies must hold every episode's table. */
  *units(tallies: TournamentTally[]): Generator<MixtureUnit | typeof BARRIER> {
    const { scenario } = this;
    if (scenario.names.agents.length < 3) return;
    const equilibria = tallies.map((tally) => equilibriaOf(tally.payoffs()));
    // The standings compare first equilibria on the same episodes. So if one is scored on others, all are.
    const scoresFirsts = equilibria.some(([first]) => isMixed(first));
    const mixtures = equilibria.map((own) =>
      own
        .map((shares, place) => ({ place, shares, isSettled: !isMixed(shares) }))
        .filter(({ place, isSettled }) => !isSettled || (place === 0 && scoresFirsts)),
    );
    for (let stage = 0; stage < MOST_STAGES; stage++) {
      const open = mixtures.map((own) => own.filter(({ isSettled }) => !isSettled));
      yield* this.stage(stage, open, (index) => episodeOf(scenario, index));
      for (const [k, mechanism] of scenario.mechanisms.entries())
        for (const mixture of open[k]) {
          const plays = this.entries.filter(
            (entry) => entry.mechanism === mechanism && entry.place === mixture.place,
          );
          // A mechanism that has failed has none.
          if (plays.length > 0) Object.assign(mixture, refined(plays, stage < MOST_STAGES - 1));
        }
    }
    // A list or a trace may have no episodes to spare. Its instances are then played again, with new draws.
    const { source, episodes } = scenario;
    const hasMore = source.kind === "generated" || source.episodes.length >= 2 * episodes;
    yield* this.stage(hasMore ? "fresh" : "replayed", mixtures, (index) => ({
      ...episodeOf(scenario, hasMore ? episodes + index : index),
      index: episodes + index,
    }));
  }

  /** `mixtures` are by mechanism. */
  private *stage(
    stage: MixtureUnit["stage"],
    mixtures: Mixture[][],
    episodeAt: (index: number) => Episode,
  ): Generator<MixtureUnit | typeof BARRIER> {
    const { episodes, mechanisms } = this.scenario;
    const { effort } = this.settings.search;
    const most = Math.max(affordableSeats(effort, cellsOf(this.settings.scenario)), FEWEST_LINE_UPS);
    const lineUps = clamp(Math.ceil(LINE_UPS[effort] / episodes), [FEWEST_LINE_UPS, most]);
    const playing = times(mechanisms.length, (k) => k).filter((k) => mixtures[k].length > 0);
    this.entries = [];
    this.size += episodes * playing.length;
    for (let index = 0; index < episodes && playing.length > 0; index++) {
      const episode = episodeAt(index);
      for (const k of playing)
        yield {
          task: "mixture",
          mechanism: mechanisms[k],
          episode,
          ...this.common,
          stage,
          mixtures: mixtures[k].map(({ place, shares }) => ({ place, shares })),
          lineUps,
          memories: this.lessons[k].get(index) ?? {},
        };
    }
    yield BARRIER;
  }
}
