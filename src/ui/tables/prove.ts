import type { ProveSettings, ProveSummary } from "../../commands/prove/job.js";
import type { ProveResult } from "../../commands/prove/results.js";
import { PROSE_WIDTH, tabulate, wrap } from "../layout.js";
import { labelOf, termsLines } from "../notes.js";
import {
  causeSentence,
  claimSentence,
  meanSentence,
  narrowedSentence,
  openNote,
  proofHeadline,
  scopeNote,
  stoppedNote,
  verdictRows,
} from "../proofs.js";
import { instanceCaption, instanceRows } from "./instance.js";

export function proveTable(settings: ProveSettings, { results, claim }: ProveSummary): string[] {
  const notes = [
    scopeNote(settings, results),
    stoppedNote(settings, results),
    openNote(settings, results),
    claim ? claimSentence(claim) : "",
  ];
  return [
    proofHeadline(settings),
    ...termsLines(settings),
    "",
    ...tabulate(verdictRows(settings, results)),
    ...results.flatMap((result) => mechanismLines(settings, result)),
    ...notes.flatMap((note) => (note ? ["", ...wrap(note, PROSE_WIDTH)] : [])),
  ];
}

function mechanismLines(settings: ProveSettings, result: ProveResult): string[] {
  const { witness } = result;
  const place = settings.ranges ? "" : `, episode ${witness?.episode.index}`;
  const rows = settings.ranges && witness && instanceRows(witness.episode.instance, witness.names);
  const sentences = [
    narrowedSentence(settings, result),
    causeSentence(result),
    meanSentence(result),
    witness && `Witness${place}: ${witness.sentence}`,
    rows && witness && instanceCaption(witness.episode.instance, "Its instance"),
  ];
  const lines = [
    ...sentences.flatMap((sentence) => (sentence ? wrap(sentence, PROSE_WIDTH - 2) : [])),
    ...(rows ? tabulate(rows) : []),
  ];
  return lines.length > 0
    ? ["", labelOf(settings, result.mechanism), ...lines.map((line) => `  ${line}`)]
    : [];
}
