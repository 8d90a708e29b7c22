import { counted } from "../../support/text.js";
import { type Chart, chart, intervalsNote } from "../../ui/chart.js";
import {
  type Block,
  blocksOf,
  type Document,
  note,
  paragraph,
  section,
  subsection,
  table,
} from "../../ui/document.js";
import { seriesAt } from "../../ui/series.js";
import { instanceBlocks } from "../shared/blocks/instance.js";
import { repeatSection, subtitlesOf } from "../shared/blocks/scenario.js";
import { witnessBlocks } from "../shared/blocks/witness.js";
import { labelOf } from "../shared/notes.js";
import {
  causeSentence,
  claimSentence,
  meanSentence,
  narrowedSentence,
  openNote,
  outdatedNote,
  proofKind,
  proveAnswer,
  scopeNote,
  verdictRows,
} from "./sentences.js";
import type { ProveResult, ProveSettings, ProveSummary } from "./summary.js";

export function proveDocument(
  settings: ProveSettings,
  { results, claim }: ProveSummary,
  extensions: string[],
): Document {
  const { ranges, gap, coalition, maxGain, nodes, exact } = settings;
  const [head, ...rows] = verdictRows(settings, results);
  // A mean ceiling of the episodes so far would be read as one of them all.
  const hasMeans =
    results.every(({ ceiling }) => ceiling.gain !== null) &&
    results.some(({ exploitability }) => exploitability?.upper.mean);
  return {
    title: `${proofKind(settings)}: ${settings.scenario.name}`,
    subtitles: subtitlesOf(settings, ranges ? "every instance" : undefined),
    finding: [proveAnswer(settings, results), ...(claim ? [claimSentence(claim)] : [])],
    blocks: blocksOf(
      table(head, rows),
      paragraph(outdatedNote(results), "warning"),
      results.map((result, k) => mechanismSection(settings, result, `witness-${k + 1}`)),
      hasMeans && boundsChart(settings, results),
      section(
        "What this covers",
        paragraph(scopeNote(settings, results), "caveat"),
        note(openNote(settings, results)),
      ),
      repeatSection(settings, {
        command: "prove",
        extensions,
        flags: {
          gap,
          "every-instance": ranges !== null,
          exact,
          coalition: coalition > 1 && coalition,
          "max-gain": maxGain ?? false,
        },
        rows: [["Effort", exact ? settings.search.effort : `${counted(nodes, "node")} for each liar`]],
      }),
    ),
  };
}

function mechanismSection(settings: ProveSettings, result: ProveResult, chartName: string): Block {
  const { witness } = result;
  const place = settings.ranges ? "" : `, episode ${witness?.episode.index}`;
  return subsection(
    labelOf(settings, result.mechanism),
    paragraph(narrowedSentence(settings, result)),
    paragraph(causeSentence(result)),
    paragraph(meanSentence(result)),
    witness && [
      witnessBlocks(chartName, witness, `Witness${place}: ${witness.sentence}`),
      settings.ranges && instanceBlocks(witness, "Its instance"),
    ],
  );
}

function boundsChart(settings: ProveSettings, results: ProveResult[]): Chart {
  const key = [seriesAt(0, "Best lie"), seriesAt(1, "Ceiling")];
  const rows = results.map(({ mechanism, exploitability }) => ({
    label: labelOf(settings, mechanism),
    points: Object.values(exploitability ?? {}).map((value, side) => ({ series: key[side], value })),
  }));
  const caption = `The mean gain of the best lie, and the mean ceiling. ${intervalsNote(settings.scenario.episodes)}`;
  return chart("bounds", caption, key, [
    { kind: "dots", title: "Exploitability from both sides", x: { title: "Gain from lying" }, rows },
  ]);
}
