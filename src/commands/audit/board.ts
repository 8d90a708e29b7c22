import { ratioOf } from "../../arena/exploit.js";
import { liarsOf } from "../../market/market.js";
import { finite } from "../../support/statistics.js";
import { grouped } from "../../support/text.js";
import type { Board, ProgressGoal, View } from "../../ui/dashboard/board.js";
import { type Span, span } from "../../ui/dashboard/drawing/line.js";
import type { Term } from "../../ui/dashboard/drawing/panel.js";
import type { PlotPoint } from "../../ui/dashboard/drawing/plot.js";
import { type Column, gainTone, statColumns } from "../../ui/dashboard/drawing/table.js";
import { figure, gainPercent } from "../../ui/format.js";
import { AGENT_TERMS, agentsPanel, tradeOffPanel, WELFARE_TERMS } from "../run/panels.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { episodeGoal, headline } from "../shared/notes.js";
import { ALLOCATION_TERMS, allocationsPanel } from "../shared/panels/allocations.js";
import { LIE_TERMS, liePanel } from "../shared/panels/lie.js";
import { byMechanism, mechanismsPanel, plotPanel } from "../shared/panels/mechanisms.js";
import { Playback } from "../shared/panels/playback.js";
import { isBetter, ShownLies } from "../shared/panels/shown-lies.js";
import type { HuntEntry } from "./hunt.js";
import { auditAnswer } from "./sentences.js";
import type { AuditEntry, AuditResult, AuditSettings, AuditSummary } from "./summary.js";

const TERMS: Term[] = [
  ["verdict", "Exploitable once a lie pays. Finding none is no proof that there is none"],
  ["best gain", "The most utility that one lie has gained, in any episode or hunted instance"],
  ["best %", "The most that one lie has gained as a share of the truthful utility. It may be another lie"],
  ["trials", "The lies that have been tried"],
];

/** One mechanism's search so far. */
interface SearchSoFar {
  trials: number;
  best?: FindingEntry | HuntEntry;
  /** The best gain by trials, with a point on each side of a rise. */
  rises: PlotPoint[];
}

/** Verdicts, the best gain as it rises, and the selected mechanism's best lie played beside the truth. */
export class AuditBoard implements Board<AuditSettings, AuditSummary> {
  readonly glossary = [...TERMS, ...LIE_TERMS, ...WELFARE_TERMS, ...AGENT_TERMS, ...ALLOCATION_TERMS];
  readonly title = headline;
  private readonly lies = new ShownLies();
  private readonly searches = new Map<string, SearchSoFar>();
  private readonly playback = new Playback();

  goal(settings: AuditSettings): ProgressGoal | undefined {
    return settings.hunt ? undefined : episodeGoal(settings);
  }

  choices({ mechanisms }: AuditSettings): number {
    return mechanisms.length;
  }

  onEntry(entry: AuditEntry): void {
    if (entry.type === "episode" || entry.type === "finding") this.lies.add(entry);
    if (entry.type !== "finding" && entry.type !== "hunt") return;
    const search: SearchSoFar = this.searches.get(entry.mechanism) ?? { trials: 0, rises: [[0, 0]] };
    this.searches.set(entry.mechanism, search);
    search.trials += entry.trials;
    if ((entry.type === "finding" && entry.kind === "online") || !isBetter(entry, search.best)) return;
    search.rises.push([search.trials, search.best?.gain ?? 0], [search.trials, entry.gain]);
    search.best = entry;
  }

  step(settings: AuditSettings, selected: number, pace: "next" | "playing"): boolean {
    return this.playback.step(pace, this.follow(settings, selected));
  }

  view(settings: AuditSettings, summary: AuditSummary, selected: number): View {
    const { mechanisms } = settings;
    const { name } = mechanisms[selected];
    const current = summary.results.map((result) => this.updated(result));
    const results = byMechanism(mechanisms, current);
    const lie = this.lies.best.get(name);
    this.follow(settings, selected);
    const rising = plotPanel(
      { id: "rising", title: "Best gain so far", rank: 2, across: "trials", fromZero: "both" },
      mechanisms,
      selected,
      (k) => {
        const search = results[k] && this.searches.get(mechanisms[k].name);
        return search ? [...search.rises, [search.trials, search.best?.gain ?? 0]] : [];
      },
    );
    const claim = summary.claim?.refuted ? `The claim of at most ${summary.claim.maxGain} is refuted. ` : "";
    return {
      finding: this.searches.size > 0 ? claim + auditAnswer(settings, current) : "No search has finished.",
      grid: [
        [
          mechanismsPanel("Verdicts", mechanisms, results, selected, verdictColumns(results)),
          liePanel(settings, name, lie, this.playback.round),
          allocationsPanel(settings, this.playback, lie ? liarsOf(lie.finding) : [], 3),
        ],
        [rising, tradeOffPanel(settings, results, selected, 5), agentsPanel(settings, results[selected], 4)],
      ],
    };
  }

  /** A summary counts a large episode only once all of its searches are in, which can take minutes. */
  private updated(result: AuditResult): AuditResult {
    const { trials = 0, best } = this.searches.get(result.mechanism) ?? {};
    if (!best) return { ...result, trials };
    const gain = Math.max(result.worst.gain, best.gain);
    const ratio = finite(Math.max(result.worst.ratio ?? Infinity, ratioOf(best)));
    return { ...result, trials, verdict: "exploitable", worst: { gain, ratio } };
  }

  /** Turns to the episode of the selected mechanism's best lie, and gives it. Until there is one, gives the latest. */
  private follow({ mechanisms }: AuditSettings, selected: number): EpisodeEntry | undefined {
    const { name } = mechanisms[selected];
    const best = this.lies.best.get(name)?.entry;
    const entry = best ?? this.lies.latest.get(name);
    if (best || this.playback.entry?.mechanism !== name) this.playback.show(entry);
    return entry;
  }
}

function verdictColumns(results: (AuditResult | undefined)[]): Column[] {
  const cells = (cell: (result: AuditResult) => Span): Span[] =>
    results.map((result) => (result ? cell(result) : span("")));
  const isStarted = ({ trials, efficiency }: AuditResult): boolean => trials > 0 || efficiency.n > 0;
  const gains = (show: (worst: AuditResult["worst"]) => string): Span[] =>
    cells((result) =>
      span(isStarted(result) ? show(result.worst) : figure(null), gainTone(result.worst.gain)),
    );
  const verdicts = cells((result) => {
    if (result.verdict === "exploitable") return span("exploitable", "lie");
    return isStarted(result) ? span("none found", "truth") : span("waiting", "muted");
  });
  const means = results.map((result) => result?.exploitability.full);
  return [
    { head: "verdict", isText: true, cells: verdicts },
    { head: "best gain", cells: gains(({ gain }) => figure(gain)) },
    { head: "best %", rank: 2, cells: gains(({ ratio }) => gainPercent(ratio)) },
    { head: "trials", rank: 1, cells: cells(({ trials }) => span(grouped(trials))) },
    ...statColumns("exploitability", means, [3, 4]),
  ];
}
