import { z } from "zod";
import { defineStrategy } from "../../agents/define.js";
import type { Game } from "../../arena/game.js";
import type { Participant } from "../../arena/registry.js";
import { playThrough } from "../../arena/rounds.js";
import type { EpisodeCache } from "../../arena/views.js";
import type { Instance } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { type Welfare, welfare } from "../../market/welfare.js";

/** From this many agents on, rivals do not react to one agent: they repeat what they report when all play alike. */
export const CROWD = 5;

export const memoriesSchema = z.record(z.string(), z.record(z.string(), z.array(z.number())));
/** What the learners remember, by line-up in the order played, and then by player. */
export type Memories = z.infer<typeof memoriesSchema>;

export interface LineUpOutcome extends Welfare {
  utilities: number[];
}

/** Plays one episode with different line-ups, each only once. A player's memory goes with it from seat to seat. */
export class LineUps {
  readonly learnt: Memories = {};
  /** The same, by strategy, from the line-up in which all play it. */
  readonly lessons: Memories = {};
  private readonly outcomes = new Map<string, LineUpOutcome>();
  /** The reports when everyone plays a strategy, by strategy. */
  private readonly alike: Instance[] = [];

  /** `seating` gives each player's seat. */
  constructor(
    private readonly game: Game,
    private readonly cache: EpisodeCache,
    private readonly participants: Participant[],
    private readonly seating: number[],
    private readonly remembered: Memories,
  ) {}

  /** One player with the strategy `own`, and all the others with `rivals`. */
  async play(player: number, own: number, rivals: number): Promise<LineUpOutcome> {
    const { game, participants, seating } = this;
    const lineUp = seating.map((_, other) => (other === player ? own : rivals));
    const known = this.outcomes.get(lineUp.join());
    if (known) return known;
    const repeats = seating.length >= CROWD && own !== rivals;
    if (repeats) await this.play(player, rivals, rivals);
    const number = this.outcomes.size;
    const seated: Participant[] = [];
    for (const [other, agent] of seating.entries()) {
      seated[agent] =
        repeats && other !== player
          ? repeatReports(this.alike[rivals], agent)
          : { ...participants[lineUp[other]], memory: this.remembered[number]?.[other] };
    }
    const { reports, allocations } = await playThrough(game, seated, this.cache);
    for (const [other, agent] of seating.entries()) {
      const { memory } = seated[agent];
      if (memory) this.learnt[number] = { ...this.learnt[number], [other]: memory };
    }
    const earned = utilities(game.episode.instance, allocations);
    const outcome = { utilities: earned, ...welfare(game.episode.instance, earned) };
    this.outcomes.set(lineUp.join(), outcome);
    if (own === rivals && this.learnt[number]) this.lessons[own] = this.learnt[number];
    if (own === rivals) this.alike[own] = reports;
    return outcome;
  }
}

function repeatReports({ valuations, demands }: Instance, agent: number): Participant {
  const strategy = defineStrategy("crowd", {
    knows: "own",
    play:
      () =>
      ({ round }) => ({ valuations: valuations[agent], demand: demands[round][agent] }),
  });
  return { strategy, settings: {} };
}
