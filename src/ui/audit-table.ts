import { called } from "../arena/audit/describe.js";
import type { AuditResult } from "../arena/audit/figures.js";
import type { AuditSettings, AuditSummary } from "../arena/audit/job.js";
import type { Stat } from "../market/statistics.js";
import { count, counted, figure, percent, withInterval } from "./format.js";
import { tabulate, wrap } from "./layout.js";
import { episodesOf, headline, labelOf, PROSE_WIDTH, searchNote, trustNote } from "./run-table.js";

const MOST_AGENTS = 10;

export function auditTable(settings: AuditSettings, { results, claim }: AuditSummary): string[] {
  const episodes = episodesOf(results);
  const hunted = settings.hunt ? " The worst case includes hunted instances; the means do not." : "";
  const note = `Means over ${episodes}, with 95% intervals.${hunted} ${searchNote(settings)}`;
  const outcome = claim?.refuted ? "is refuted" : "was not refuted";
  return [
    headline(settings),
    ...results.flatMap((result) => ["", ...mechanismLines(settings, result)]),
    "",
    ...wrap(note, PROSE_WIDTH),
    ...trustNote(results),
    ...(claim ? ["", `The claim that no agent gains more than ${claim.maxGain} ${outcome}.`] : []),
  ];
}

function mechanismLines(settings: AuditSettings, result: AuditResult): string[] {
  const { verdict, worst, witness } = result;
  const title = wrap(
    `${labelOf(settings, result.mechanism)}: ${verdict}, after ${count(result.trials)} trials.  NSW ${withInterval(result.nsw)}`,
    PROSE_WIDTH,
  );
  if (verdict === "no-exploit-found" && !result.exploitability.online.mean) return title;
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
  const strongest = [...result.agents].sort(
    (a, b) => (b.exploitability.full.mean ?? 0) - (a.exploitability.full.mean ?? 0),
  );
  const shown = result.agents.filter((agent) => strongest.indexOf(agent) < MOST_AGENTS);
  const hidden = result.agents.length - shown.length;
  const facts =
    `A lie pays for ${percent(result.paysOff.mean)} of agents. Valuations alone gain ${figure(result.valuationsAlone.mean)}, ` +
    `and demands alone ${figure(result.demandsAlone.mean)}. The others lose ${figure(result.costToOthers.mean)}. ` +
    `The largest gain is ${figure(worst.gain)}, and the largest ratio ${worst.ratio?.toFixed(3) ?? "infinite"}.`;
  const lines = [
    ...tabulate([
      ["", "full gain", "ratio", "online gain", "ratio"],
      row("mean", result),
      ...shown.map((each) => row(called("agent", settings.names.agents[each.agent]), each)),
    ]),
    ...(hidden > 0 ? [`… and ${counted(hidden, "agent")} with smaller gains, which --json lists.`] : []),
    ...wrap(facts, PROSE_WIDTH - 2),
    ...(witness
      ? wrap(`Witness, ${origin(settings, witness.episode.index)}: ${witness.sentence}`, PROSE_WIDTH - 2)
      : []),
  ];
  return [...title, ...lines.map((line) => `  ${line}`)];
}

function origin({ scenario }: AuditSettings, episode: number): string {
  return episode < scenario.episodes ? `episode ${episode}` : "on a hunted instance";
}
