import type { Board, View } from "../../ui/dashboard/board.js";
import type { EpisodeEntry } from "../shared/entries.js";
import { episodeGoal, headline } from "../shared/notes.js";
import { ALLOCATION_TERMS, allocationsPanel } from "../shared/panels/allocations.js";
import { liePanel } from "../shared/panels/lie.js";
import { byMechanism, mechanismsPanel } from "../shared/panels/mechanisms.js";
import { Playback } from "../shared/panels/playback.js";
import { ShownLies } from "../shared/panels/shown-lies.js";
import type { Settings } from "../shared/settings.js";
import { runAnswer } from "./finding.js";
import {
  AGENT_TERMS,
  agentsPanel,
  COLUMN_TERMS,
  resultColumns,
  tradeOffPanel,
  WELFARE_TERMS,
} from "./panels.js";
import type { RunSummary } from "./summary.js";
import type { RunEntry } from "./task.js";

/** The mechanisms' welfare and exploitability, and the selected one's episodes as they are played. */
export class RunBoard implements Board<Settings, RunSummary> {
  readonly glossary = [...WELFARE_TERMS, ...COLUMN_TERMS, ...AGENT_TERMS, ...ALLOCATION_TERMS];
  readonly title = headline;
  readonly goal = episodeGoal;
  private readonly lies = new ShownLies();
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
