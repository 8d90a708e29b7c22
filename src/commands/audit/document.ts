import type { Witness } from "../../properties/witness.js";
import { IGNORES_WAITING } from "../../scenario/scenario.js";
import type { Stat } from "../../support/schemas.js";
import { called, grouped } from "../../support/text.js";
import { type Chart, chart, type DotPlot, intervalsNote } from "../../ui/chart.js";
import {
  type Block,
  type Blocks,
  blocksOf,
  type Document,
  note,
  pageOnly,
  paragraph,
  section,
  subsection,
  type Table,
  type TableCell,
  table,
} from "../../ui/document.js";
import { figure, percent, withInterval } from "../../ui/format.js";
import { seriesAt } from "../../ui/series.js";
import { welfareMeasure, welfareText } from "../run/columns.js";
import { overviewSection } from "../run/overview.js";
import { GAIN, GAIN_KINDS, meansNotes, welfareSection } from "../run/welfare.js";
import { instanceBlocks } from "../shared/blocks/instance.js";
import { repeatSection, subtitlesOf } from "../shared/blocks/scenario.js";
import { witnessBlocks } from "../shared/blocks/witness.js";
import { labelOf } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import { auditAnswer, meansSentence, scopeSentences, searchHarder } from "./sentences.js";
import type { AuditResult, AuditSettings, AuditSummary } from "./summary.js";

/** The most agents that are listed for a mechanism. */
const MOST_AGENTS = { page: 12, terminal: 10 };

export function auditDocument(
  settings: AuditSettings,
  { results, claim }: AuditSummary,
  extensions: string[],
): Document {
  const { hunt, maxGain, coalition } = settings;
  const gamed = results.filter(({ exploitability: { full, online } }) => full.mean || online.mean);
  const isClear = results.some(({ verdict }) => verdict === "no-exploit-found");
  const hunted = hunt ? " The worst case includes hunted instances; the means do not." : "";
  const outcome = claim?.refuted ? "is refuted" : "was not refuted";
  return {
    title: `Audit of ${settings.scenario.name}`,
    subtitles: subtitlesOf(settings),
    finding: [
      auditAnswer(settings, results),
      ...(claim ? [`The claim that no agent gains more than ${claim.maxGain} ${outcome}.`] : []),
    ],
    blocks: blocksOf(
      overviewSection(settings, results),
      pageOnly(
        welfareSection(settings, results),
        gamed.length > 0 && section("Who can gain", agentsChart(settings, gamed)),
      ),
      section(
        "Verdicts",
        results.map((result, k) => mechanismSection(settings, result, results, `witness-${k + 1}`)),
      ),
      section(
        "What this covers",
        meansNotes(settings, results, hunted),
        isClear && note(searchHarder(settings)),
      ),
      repeatSection(settings, {
        command: "audit",
        extensions,
        flags: { hunt, "max-gain": maxGain ?? false, coalition },
      }),
    ),
    highlights: blocksOf(
      settings.notes.includes(IGNORES_WAITING) && paragraph(IGNORES_WAITING, "caveat"),
      pageOnly(verdictTable(settings, results), note(`A ratio is lying over truthful utility.${hunted}`)),
    ),
  };
}

function verdictTable(settings: Settings, results: AuditResult[]): Table {
  const rows = results.map(({ mechanism, verdict, worst, paysOff }): TableCell[] => [
    labelOf(settings, mechanism),
    verdict === "exploitable" ? { text: verdict, tone: "alarm" } : "no exploit found",
    figure(worst.gain),
    ratioText(worst.ratio),
    percent(paysOff.mean),
  ]);
  return table(["mechanism", "verdict", "largest gain", "largest ratio", "agents whose lie pays"], rows);
}

function ratioText(ratio: number | null): string {
  return ratio?.toFixed(3) ?? "infinite";
}

function mechanismSection(
  settings: AuditSettings,
  result: AuditResult,
  all: AuditResult[],
  chartName: string,
): Block {
  const { mechanism, verdict, trials, worst, witness } = result;
  const { full, online } = result.exploitability;
  const facts = full.mean
    ? meansSentence(settings, result)
    : `No lie${result.coalitions ? " by one agent" : ""} was found that pays over a whole episode of the scenario's own.`;
  const largest = `The largest gain is ${figure(worst.gain)}, and the largest ratio of lying to truthful utility ${ratioText(worst.ratio)}.`;
  return subsection(
    `${labelOf(settings, mechanism)}: ${verdict}, after ${grouped(trials)} trials.  ${welfareText(result, welfareMeasure(settings, all))}`,
    Boolean(full.mean || online.mean) && !settings.market && gainTable(settings, result),
    verdict === "exploitable" && paragraph(`${facts} ${largest}`),
    scopeSentences(result).map(note),
    witness && witnessOf(settings, witness, chartName),
  );
}

function witnessOf({ scenario }: Settings, witness: Witness, chartName: string): Blocks {
  const { sentence, costToOthers = 0, episode } = witness;
  const isHunted = episode.index >= scenario.episodes;
  const cost = `The others ${costToOthers < 0 ? "gain" : "lose"} ${figure(Math.abs(costToOthers))}.`;
  const place = isHunted ? "on a hunted instance" : `episode ${episode.index}`;
  return [
    witnessBlocks(chartName, witness, `Witness, ${place}: ${sentence} ${cost}`),
    isHunted && instanceBlocks(witness, "The hunted instance"),
  ];
}

/** The agents that were searched, those that gain most first. */
function strongestAgents(
  { names }: Settings,
  { agents }: AuditResult,
): (AuditResult["agents"][number] & { label: string })[] {
  return agents
    .filter(({ ratio }) => ratio.full.n > 0)
    .map((each) => ({ ...each, label: called("agent", names.agents[each.agent] ?? String(each.agent)) }))
    .sort((a, b) => (b.exploitability.full.mean ?? 0) - (a.exploitability.full.mean ?? 0));
}

function gainTable(settings: Settings, result: AuditResult): Table {
  const times = ({ mean }: Stat): string => (mean === null ? "∞" : `×${mean.toFixed(3)}`);
  const rows = [{ ...result, label: "mean" }, ...strongestAgents(settings, result)].map(
    ({ label, exploitability, ratio }) => [
      label,
      ...GAIN_KINDS.flatMap(([kind]) => [withInterval(exploitability[kind]), times(ratio[kind])]),
    ],
  );
  return table(["", "full gain", "ratio", "online gain", "ratio"], rows, { mostRows: MOST_AGENTS });
}

function agentsChart(settings: Settings, results: AuditResult[]): Chart {
  const key = GAIN_KINDS.map(([, title], index) => seriesAt(index, title));
  const shown = results.map((result) => strongestAgents(settings, result).slice(0, MOST_AGENTS.page));
  const spans = shown.flat().flatMap(({ exploitability }) => Object.values(exploitability));
  const plots = results.map(
    ({ mechanism }, k): DotPlot => ({
      kind: "dots",
      title: labelOf(settings, mechanism),
      x: { ...GAIN, spans },
      rows: shown[k].map(({ label, exploitability }) => ({
        label,
        points: GAIN_KINDS.map(([kind], place) => ({ series: key[place], value: exploitability[kind] })),
      })),
    }),
  );
  const cut = results.some(({ agents }) => agents.length > MOST_AGENTS.page)
    ? ` Only the ${MOST_AGENTS.page} agents that gain most are shown; audit --json lists all that were searched.`
    : "";
  const caption = `Each agent's mean gain, over the episodes in which it was searched. ${intervalsNote(settings.scenario.episodes)}${cut}`;
  return chart("agents", caption, key, plots);
}
