import type { RunSummary } from "../../../commands/run/job.js";
import type { RunEntry } from "../../../commands/run/task.js";
import type { EpisodeEntry } from "../../../commands/shared/entries.js";
import type { Settings } from "../../../commands/shared/settings.js";
import { runAnswer } from "../../answers.js";
import { headline } from "../../notes.js";
import { type Board, episodeGoal, type View } from "../board.js";
import { ALLOCATION_TERMS, allocationsPanel } from "../panels/allocations.js";
import { liePanel } from "../panels/lie.js";
import { byMechanism, mechanismsPanel } from "../panels/mechanisms.js";
import { Playback } from "../panels/playback.js";
import {
  AGENT_TERMS,
  agentsPanel,
  COLUMN_TERMS,
  resultColumns,
  tradeOffPanel,
  WELFARE_TERMS,
} from "../panels/welfare.js";
import { BestLies } from "./lies.js";

/** The mechanisms' welfare and exploitability, and the selected one's episodes as they are played. */
export class RunBoard implements Board<Settings, RunSummary> {
  readonly glossary = [...WELFARE_TERMS, ...COLUMN_TERMS, ...AGENT_TERMS, ...ALLOCATION_TERMS];
  readonly title = headline;
  readonly goal = episodeGoal;
  private readonly lies = new BestLies();
  private readonly playback = new Playback();

  choices({ mechanisms }: Settings): number {
    return mechanisms.length;
  }

  onEntry(entry: RunEntry): void {
    if (entry.type !== "round") this.lies.add(entry);
  }

  step(settings: Settings, selected: number, pace: "next" | "playing"): boolean {
    const latest = this.follow(settings, selected);
    return this.playback.step(pace, pace === "next" && latest === this.playback.entry ? undefined : latest);
  }

  view(settings: Settings, summary: RunSummary, selected: number): View {
    const { mechanisms, seats, search } = settings;
    const { name } = mechanisms[selected];
    const results = byMechanism(mechanisms, summary.results);
    const lie = this.lies.best.get(name);
    const seated = seats.flatMap((seat, agent) => (seat.name === "truthful" ? [] : agent));
    this.follow(settings, selected);
    return {
      finding: runAnswer(settings, summary.results),
      grid: [
        [
          mechanismsPanel("Mechanisms", mechanisms, results, selected, resultColumns(settings, results)),
          allocationsPanel(
            settings,
            this.playback,
            seated.length > 0 || !lie ? seated : [lie.finding.agent],
            2,
          ),
          ...(search.agents > 0 ? [{ ...liePanel(settings, name, lie, 0), rank: 3 }] : []),
        ],
        [tradeOffPanel(settings, results, selected, 4), agentsPanel(settings, results[selected], 5)],
      ],
    };
  }

  /** Turns to the selected mechanism, and gives its latest episode. */
  private follow({ mechanisms }: Settings, selected: number): EpisodeEntry | undefined {
    const latest = this.lies.latest.get(mechanisms[selected].name);
    if (this.playback.entry?.mechanism !== latest?.mechanism) this.playback.show(latest);
    return latest;
  }
}
