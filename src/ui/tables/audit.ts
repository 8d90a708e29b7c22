import type { AuditSettings, AuditSummary } from "../../commands/audit/job.js";
import type { AuditResult } from "../../commands/audit/results.js";
import type { Witness } from "../../properties/witness.js";
import type { Stat } from "../../support/schemas.js";
import { called, counted, grouped } from "../../support/text.js";
import { scopeSentences } from "../findings.js";
import { figure, percent, withInterval } from "../format.js";
import { PROSE_WIDTH, tabulate, wrap } from "../layout.js";
import { welfareText } from "../measures.js";
import { episodesOf, headline, labelOf, searchNote, termsLines, trustNote } from "../notes.js";
import { WELFARE_NOTE } from "../overview.js";
import { instanceCaption, instanceRows } from "./instance.js";
import { overviewLines, paretoLines } from "./overview.js";

const MOST_AGENTS = 10;

export function auditTable(settings: AuditSettings, { results, claim }: AuditSummary): string[] {
  const episodes = episodesOf(results);
  const hunted = settings.hunt ? " The worst case includes hunted instances; the means do not." : "";
  const note = `Means over ${episodes}, with 95% intervals.${hunted} ${WELFARE_NOTE} ${searchNote(settings)}`;
  const outcome = claim?.refuted ? "is refuted" : "was not refuted";
  return [
    headline(settings),
    ...termsLines(settings),
    ...overviewLines(settings, results),
    ...results.flatMap((result) => ["", ...mechanismLines(settings, result, results)]),
    "",
    ...wrap(note, PROSE_WIDTH),
    ...trustNote(results),
    ...paretoLines(settings, results),
    ...(results.some(({ verdict }) => verdict === "no-exploit-found")
      ? ["", ...wrap(searchHarder(settings), PROSE_WIDTH)]
      : []),
    ...(claim ? ["", `The claim that no agent gains more than ${claim.maxGain} ${outcome}.`] : []),
  ];
}

function mechanismLines(settings: AuditSettings, result: AuditResult, all: AuditResult[]): string[] {
  const { verdict, worst, witness } = result;
  const title = wrap(
    `${labelOf(settings, result.mechanism)}: ${verdict}, after ${grouped(result.trials)} trials.  ${welfareText(result, all)}`,
    PROSE_WIDTH,
  );
  const largest = `The largest gain is ${figure(worst.gain)}, and the largest ratio ${worst.ratio?.toFixed(3) ?? "infinite"}.`;
  const { full, online } = result.exploitability;
  const facts = full.mean
    ? meansOf(settings, result)
    : `No lie${result.coalitions ? " by one agent" : ""} was found that pays over a whole episode of the scenario's own.`;
  const lines = [
    ...((full.mean || online.mean) && !settings.market ? gainLines(settings, result) : []),
    ...(verdict === "exploitable" ? wrap(`${facts} ${largest}`, PROSE_WIDTH - 2) : []),
    ...scopeSentences(result).flatMap((sentence) => wrap(sentence, PROSE_WIDTH - 2)),
    ...(witness ? witnessLines(settings, witness) : []),
  ];
  return [...title, ...lines.map((line) => `  ${line}`)];
}

function gainLines(settings: AuditSettings, result: AuditResult): string[] {
  const times = ({ mean }: Stat): string => (mean === null ? "∞" : `×${mean.toFixed(3)}`);
  const row = (
    name: string,
    { exploitability, ratio }: Pick<AuditResult, "exploitability" | "ratio">,
  ): string[] => [
    name,
    withInterval(exploitability.full),
    times(ratio.full),
    withInterval(exploitability.online),
    times(ratio.online),
  ];
  const searched = result.agents.filter(({ ratio }) => ratio.full.n > 0);
  const strongest = searched.toSorted(
    (a, b) => (b.exploitability.full.mean ?? 0) - (a.exploitability.full.mean ?? 0),
  );
  const shown = searched.filter((agent) => strongest.indexOf(agent) < MOST_AGENTS);
  const hidden = searched.length - shown.length;
  return [
    ...tabulate([
      ["", "full gain", "ratio", "online gain", "ratio"],
      row("mean", result),
      ...shown.map((each) => row(called("agent", settings.names.agents[each.agent]), each)),
    ]),
    ...(hidden > 0 ? [`… and ${counted(hidden, "agent")} with smaller gains, which --json lists.`] : []),
  ];
}

function meansOf(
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

function witnessLines({ scenario }: AuditSettings, witness: Witness): string[] {
  const { sentence, costToOthers = 0, names, episode } = witness;
  const isHunted = episode.index >= scenario.episodes;
  const cost = `The others ${costToOthers < 0 ? "gain" : "lose"} ${figure(Math.abs(costToOthers))}.`;
  const lines = wrap(
    `Witness, ${isHunted ? "on a hunted instance" : `episode ${episode.index}`}: ${sentence} ${cost}`,
    PROSE_WIDTH - 2,
  );
  if (!isHunted) return lines;
  const rows = instanceRows(episode.instance, names);
  if (!rows) return [...lines, "The instance is too large to show. --witness FILE writes it."];
  return [...lines, ...wrap(instanceCaption(episode.instance), PROSE_WIDTH - 2), ...tabulate(rows)];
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
