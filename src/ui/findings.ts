import type { AuditResult } from "../commands/audit/results.js";
import { called, counted, listed } from "../support/text.js";
import { figure, gainPercent } from "./format.js";

// Sentences on an audit's result that screens and pages share.

/** What a verdict rests on beyond its means: coalitions, who was left out, and the ceiling. */
export function scopeSentences({ coalitions, leftOut, ceiling }: AuditResult): string[] {
  const sentences: string[] = [];
  if (coalitions) {
    const { size, searched, isAll, gain, gainWithoutLoser } = coalitions;
    const scope = `${counted(searched, "coalition")} of ${size}${isAll ? "" : ", which is not all that might gain"}`;
    const fair =
      gainWithoutLoser > 0
        ? `a lie by which no member loses gains ${figure(gainWithoutLoser)}`
        : "in every lie found, some member loses";
    sentences.push(
      `Searched ${scope}. ${gain > 0 ? `The largest summed gain is ${figure(gain)}; ${fair}.` : "None was found to gain."}`,
    );
  }
  if (leftOut.length > 0)
    sentences.push(
      `Left short, and not searched in some episode: ${listed(
        leftOut.map((name) => called("agent", name)),
        8,
      )}. Raise --sample to search them.`,
    );
  if (!ceiling) return sentences;
  const share = ceiling.ratio === null ? "" : ` or ${gainPercent(ceiling.ratio)}`;
  return [
    ...sentences,
    ceiling.gain > 0
      ? `Ceiling: in the scenario's episodes, all that one agent needs would gain it at most ${figure(ceiling.gain)}${share}.`
      : "Ceiling: in the scenario's episodes every agent gets all that it could, so no lie can pay.",
  ];
}
