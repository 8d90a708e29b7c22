import { liarsOf } from "../../market/market.js";
import type { Board, View } from "../../ui/dashboard/board.js";
import { span, type Tone } from "../../ui/dashboard/drawing/line.js";
import type { Term } from "../../ui/dashboard/drawing/panel.js";
import type { Column } from "../../ui/dashboard/drawing/table.js";
import { prosePanel } from "../../ui/dashboard/drawing/text-panels.js";
import { mechanismsPanel } from "../shared/panels/mechanisms.js";
import { boundsPanel, proofsPanel } from "./panels.js";
import {
  causeSentence,
  narrowedSentence,
  proofHeadline,
  proveAnswer,
  scopeNote,
  verdictRows,
} from "./sentences.js";
import type { ProveEntry, ProveResult, ProveSettings, ProveSummary } from "./summary.js";
import type { BoundsEntry, ProofEntry } from "./task.js";

/** The most steps kept of a proof. Past that, every other one is dropped. */
const MOST_STEPS = 256;
/** The most finished proofs that are listed for a mechanism. */
const MOST_PROOFS = 200;
const TONES: Record<ProveResult["verdict"], Tone> = {
  exploitable: "lie",
  "no-exploit-exists": "truth",
  undecided: "muted",
};

/** The verdicts so far, the two bounds of the latest proof as they close, and the selected mechanism's proofs. */
export class ProveBoard implements Board<ProveSettings, ProveSummary> {
  readonly glossary: Term[] = [
    [
      "1 to 2",
      "From the best lie, replayed, to a ceiling on every lie. A mechanism's is ∞ until all of its proofs are done",
    ],
    ["ratio", "Lying over truthful utility"],
    [
      "closed",
      "The proofs whose ceiling came within the gap of the best lie. There is one for each liar and episode",
    ],
    ["nodes", "The cases that the solver has examined"],
  ];
  readonly title = proofHeadline;
  private steps: BoundsEntry[] = [];
  /** By mechanism, the latest first. */
  private readonly proofs = new Map<string, ProofEntry[]>();

  choices({ mechanisms }: ProveSettings): number {
    return mechanisms.length;
  }

  onEntry(entry: ProveEntry): void {
    if (entry.type === "finding")
      this.proofs.set(
        entry.mechanism,
        [entry, ...(this.proofs.get(entry.mechanism) ?? [])].slice(0, MOST_PROOFS),
      );
    if (entry.type !== "bounds") return;
    const placeOf = (step: BoundsEntry): string => [step.mechanism, step.episode, liarsOf(step)].join();
    const isNew = this.steps.length === 0 || placeOf(this.steps[0]) !== placeOf(entry);
    // A proof that is closed at 0 from its first step has nothing to draw.
    if (isNew && entry.ceiling.gain === 0) return;
    if (isNew) this.steps = [];
    if (this.steps.length >= MOST_STEPS) this.steps = this.steps.filter((_, k) => k % 2 === 0);
    this.steps.push(entry);
  }

  view(settings: ProveSettings, { results }: ProveSummary, selected: number): View {
    const { mechanisms } = settings;
    const { name, label } = mechanisms[selected];
    const [[, ...heads], ...rows] = verdictRows(settings, results);
    const columns = heads.map(
      (head, k): Column => ({
        head,
        rank: k,
        isText: true,
        cells: rows.map((row, m) => span(row[k + 1], k === 0 ? TONES[results[m].verdict] : undefined)),
      }),
    );
    const scope = [
      narrowedSentence(settings, results[selected]),
      causeSentence(results[selected]),
      scopeNote(settings, results),
    ]
      .filter(Boolean)
      .join(" ");
    return {
      finding: proveAnswer(settings, results),
      grid: [
        [
          mechanismsPanel("Verdicts", mechanisms, results, selected, columns),
          boundsPanel(settings, this.steps),
        ],
        [
          proofsPanel(settings, label, this.proofs.get(name) ?? []),
          {
            ...prosePanel("scope", "What is being proved", 3, scope),
            least: { width: 50, height: 8 },
            tallest: 14,
          },
        ],
      ],
    };
  }
}
