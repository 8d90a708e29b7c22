import type { ProveEntry, ProveSettings, ProveSummary } from "../../experiments/prove/job.js";
import type { BoundsEntry } from "../../experiments/prove/task.js";
import { liarsOf } from "../../market/market.js";
import type { Entry } from "../../runner/task.js";
import { called, counted } from "../../support/text.js";
import { tabulate } from "../layout.js";
import { headline, labelOf } from "../notes.js";
import { between, gainText, ratioText, verdictRows } from "../proofs.js";
import type { Board, Line, Size } from "./board.js";

/** The most steps kept of a proof. Past that, every other one is dropped. */
const MOST_STEPS = 256;
const TEXT_WIDTH = 42;

/** The verdicts so far, and the two bounds of the latest proof as they close. */
export class ProveBoard implements Board<ProveSettings, ProveSummary> {
  private steps: BoundsEntry[] = [];

  title(settings: ProveSettings): string {
    return headline(settings);
  }

  goal(): undefined {
    return undefined;
  }

  choices(): number {
    return 1;
  }

  onEvent(event: Entry): void {
    const entry = event as ProveEntry;
    if (entry.type !== "bounds") return;
    const placeOf = (step: BoundsEntry): string => [step.mechanism, step.episode, liarsOf(step)].join();
    if (this.steps.length > 0 && placeOf(this.steps[0]) !== placeOf(entry)) this.steps = [];
    if (this.steps.length >= MOST_STEPS) this.steps = this.steps.filter((_, k) => k % 2 === 0);
    this.steps.push(entry);
  }

  lines(settings: ProveSettings, { results }: ProveSummary, _: number, { width, height }: Size): Line[] {
    const verdicts = tabulate(verdictRows(settings, results)).map(
      (text, row): Line => ({ text, style: row === 0 ? "muted" : undefined }),
    );
    const room = { width, height: height - verdicts.length - 1 };
    return [...verdicts, { text: "" }, ...this.proofLines(settings, room)].slice(0, height);
  }

  /** A bar for each step: solid up to the best lie's gain, and shaded from there to the ceiling. */
  private proofLines(settings: ProveSettings, { width, height }: Size): Line[] {
    const { steps } = this;
    const latest = steps.at(-1);
    if (!latest) return [];
    const count = Math.max(Math.min(height - 2, steps.length), 1);
    const shown = Array.from(
      { length: count },
      (_, k) => steps[Math.ceil(((k + 1) * steps.length) / count) - 1],
    );
    const length = (gain: number): number =>
      Math.min(Math.round((Math.max(width - TEXT_WIDTH, 0) * gain) / (shown[0].ceiling.gain || 1)), width);
    const rows = shown.map(({ nodes, worst, ceiling }) => [
      counted(nodes, "node"),
      between(worst.gain, ceiling.gain, gainText),
      "█".repeat(length(worst.gain)).padEnd(length(ceiling.gain), "░"),
    ]);
    const liars = liarsOf(latest).map((agent) => called("agent", settings.names.agents[agent]));
    const place = settings.ranges ? "every instance" : `episode ${latest.episode}`;
    const ratio = between(latest.worst.ratio, latest.ceiling.ratio, ratioText);
    const [head, ...bars] = tabulate([["after", "gain", "█ best lie  ░ not yet ruled out"], ...rows], width);
    return [
      {
        text: `${labelOf(settings, latest.mechanism)}, ${place}, ${liars.join(" and ")}: ratio ${ratio}`,
        style: "title",
      },
      { text: head, style: "muted" },
      ...bars.map((text) => ({ text })),
    ];
  }
}
