import { sum } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { called, counted, listed } from "../../support/text.js";
import { figure, gainPercent, percent } from "../../ui/format.js";
import { highest, named } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import type { AuditResult, AuditSettings } from "./summary.js";
export function auditAnswer(
  settings: Settings,
  results: Pick<AuditResult, "mechanism" | "verdict" | "worst" | "trials">[],
): string {
  const gamed = results.filter(({ verdict }) => verdict === "exploitable");
  if (gamed.length === 0)
    return `No exploit was found in ${counted(sum(results.map(({ trials }) => trials)), "trial")}, which is no proof that there is none.`;
  const most = highest(gamed, ({ worst }) => worst.gain || 0);
  const gain = `The best lie found gains ${figure(most[0].worst.gain)}`;
  if (results.length === 1) return `${named(settings, most)} is exploitable. ${gain}.`;
  return `Exploits were found in ${gamed.length} of ${results.length} mechanisms. ${gain}, under ${named(settings, most)}.`;
}

/** What a verdict rests on beyond its means: coalitions, who was left out, and the largest shortfall. */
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
      ? `No lie gains an agent more than it lacks: in the scenario's episodes, at most ${figure(ceiling.gain)}${share}.`
      : "In the scenario's episodes every agent gets all that it could, so no lie can pay.",
  ];
}

export function meansSentence(
  { search }: AuditSettings,
  { paysOff, valuationsAlone, demandsAlone, costToOthers }: AuditResult,
): string {
  const found = ({ mean }: Stat): string =>
    mean ? `at least ${figure(mean)}` : "nothing that a brief search found";
  const alone = search.lies.about
    ? ""
    : `valuations alone gain ${found(valuationsAlone)}, demands alone ${found(demandsAlone)}, and `;
  return `A lie pays for ${percent(paysOff.mean)} of agents. On average over all agents, ${alone}the best lie costs the others ${figure(costToOthers.mean)}.`;
}

/** What to try when nothing was found. */
export function searchHarder({ hunt, search: { effort } }: Pick<AuditSettings, "hunt" | "search">): string {
  const steps = [
    ...(hunt ? [] : ["--hunt also searches for the worst instance"]),
    effort === "deep"
      ? "--episodes tries more episodes"
      : `--effort ${effort === "quick" ? "standard" : "deep"} tries more lies`,
  ];
  return `Finding no exploit proves nothing. To look harder: ${steps.join(", and ")}.`;
}
