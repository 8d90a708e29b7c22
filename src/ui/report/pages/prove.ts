import { z } from "zod";
import { type ProveSettings, proveSettingsSchema } from "../../../commands/prove/job.js";
import { type ProveResult, proveResultSchema } from "../../../commands/prove/results.js";
import { counted } from "../../../support/text.js";
import { proveAnswer } from "../../answers.js";
import { labelOf } from "../../notes.js";
import {
  causeSentence,
  claimSentence,
  meanSentence,
  narrowedSentence,
  openNote,
  outdatedNote,
  proofKind,
  scopeNote,
  verdictRows,
} from "../../proofs.js";
import type { Figure } from "../charts/figure.js";
import { rowsPanel } from "../charts/plots.js";
import { seriesAt } from "../charts/series.js";
import { heading, html, note, paragraph, table } from "../html.js";
import { definePart, extensions } from "../schema.js";
import type { Block } from "./report.js";
import { type Flag, flagsOf, settingsSection, shapeOf } from "./settings.js";
import { intervalsNote } from "./welfare.js";
import { instanceSection, witnessSection } from "./witness.js";

const schema = z.object({
  settings: proveSettingsSchema.safeExtend({ extensions }),
  summary: z.object({
    claim: z.object({ maxGain: z.number(), proved: z.boolean(), refuted: z.boolean() }).optional(),
    results: z.array(proveResultSchema).min(1),
  }),
});

export const proveReport = definePart(schema, ({ settings, summary: { claim, results } }) => {
  const { ranges, gap, coalition, maxGain, nodes, exact } = settings;
  const flags: Flag[] = [["gap", gap]];
  if (ranges) flags.push(["every-instance"]);
  if (exact) flags.push(["exact"]);
  if (coalition > 1) flags.push(["coalition", coalition]);
  if (maxGain !== null) flags.push(["max-gain", maxGain]);
  const [head, ...rows] = verdictRows(settings, results);
  const notes = [outdatedNote(results), openNote(settings, results)].filter(Boolean);
  // A mean ceiling of the episodes so far would be read as one of them all.
  const hasCeilings = results.every(({ ceiling }) => ceiling.gain !== null);
  return {
    title: `${proofKind(settings)} for ${settings.scenario.name}`,
    subtitle: shapeOf(settings, ranges ? "every instance" : undefined),
    finding: proveAnswer(settings, results),
    blocks: [
      heading("Verdicts"),
      ...(claim ? [paragraph(claimSentence(claim))] : []),
      table(head, rows),
      html`<aside>${scopeNote(settings, results)}</aside>`,
      ...notes.map(note),
      ...(hasCeilings && results.some(({ exploitability }) => exploitability?.upper.mean)
        ? [bothSides(settings, results)]
        : []),
      ...results.flatMap((result, index) => mechanismSection(settings, result, index)),
      settingsSection(
        "prove",
        settings,
        [...flags, ...flagsOf(settings)],
        [["Effort", exact ? settings.search.effort : `${counted(nodes, "node")} for each liar`]],
      ),
    ],
  };
});

function bothSides(settings: ProveSettings, results: ProveResult[]): Figure {
  const key = [seriesAt(0, "Best lie"), seriesAt(1, "Ceiling")];
  const rows = results.map(({ mechanism, exploitability }) => ({
    label: labelOf(settings, mechanism),
    points: Object.values(exploitability ?? {}).map((value, side) => ({ series: key[side], value })),
  }));
  const caption = `The mean gain of the best lie, and the mean ceiling. ${intervalsNote(settings.scenario.episodes)}`;
  const panel = rowsPanel("Exploitability from both sides", { title: "Gain from lying" }, rows);
  return { name: "bounds", caption, key, panels: [panel] };
}

function mechanismSection(settings: ProveSettings, result: ProveResult, index: number): Block[] {
  const { witness } = result;
  const blocks: Block[] = [narrowedSentence(settings, result), causeSentence(result), meanSentence(result)]
    .filter(Boolean)
    .map(paragraph);
  if (witness) {
    const lie = witnessSection(`witness-${index + 1}`, witness);
    const place = settings.ranges
      ? instanceSection(witness, "The witness's instance")
      : [paragraph(`The largest gain is in episode ${witness.episode.index}.`)];
    blocks.push(...place, ...lie);
  }
  return blocks.length > 0 ? [heading(labelOf(settings, result.mechanism)), ...blocks] : [];
}
