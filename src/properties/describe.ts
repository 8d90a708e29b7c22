import { type Finding, ratioOf } from "../arena/exploit.js";
import { truthOf, withLie } from "../market/market.js";
import type { Instance, Names, Report } from "../market/types.js";
import { sum } from "../support/arrays.js";
import { called } from "../support/text.js";

const MOST_LISTED = 4;

/** Such as "Agent 0 asks for 0.5 instead of 0.25 in round 1, and gets 33% more." Rounds are counted from 1. */
export function describeLie(
  instance: Instance,
  names: Names,
  liars: number[],
  finding: Pick<Finding, "lie" | "truthful" | "gain">,
  mostListed: number = MOST_LISTED,
): string {
  const reports = withLie(instance, liars, finding.lie);
  const accounts = liars.map((agent) => {
    const changes = changesOf(instance, names, agent, truthOf(reports, [agent]));
    const shown = [...changes].sort((a, b) => b.size - a.size).slice(0, Math.ceil(mostListed / liars.length));
    const clauses = changes.filter((change) => shown.includes(change)).map(({ text }) => text);
    const hidden = changes.length - shown.length;
    if (hidden > 0) clauses.push(`changes ${hidden} more ${hidden === 1 ? "number" : "numbers"}`);
    const unchanged = liars.length > 1 ? "tells the truth" : "shades its valuations very slightly";
    return `${called("Agent", names.agents[agent])} ${clauses.join(", ") || unchanged}`;
  });
  const percent = 100 * (ratioOf(finding) - 1);
  const outcome = Number.isFinite(percent)
    ? `${percent < 10 ? Number(percent.toPrecision(2)) : Math.round(percent)}% more`
    : `${Number(finding.gain.toPrecision(3))} instead of nothing`;
  return liars.length > 1
    ? `${accounts.join(". ")}. Together they get ${outcome}.`
    : `${accounts[0]}, and gets ${outcome}.`;
}

interface Change {
  text: string;
  /** Relative, so that changes in different units can be ranked. */
  size: number;
}

function changesOf(instance: Instance, names: Names, agent: number, lie: Report): Change[] {
  const resource = (m: number): string => called("resource", names.resources[m]);
  const change = (
    claimed: number,
    real: number,
    scale: number,
    words: (a: string, b: string) => string,
  ): Change => ({
    text: words(...formatApart(claimed, real)),
    size: Math.abs(claimed - real) / scale,
  });
  const valuations = instance.valuations[agent].map((real, m) =>
    change(
      lie.valuations[m],
      real,
      Math.max(lie.valuations[m], real),
      (a, b) => `claims ${resource(m)} is worth ${a} instead of ${b}`,
    ),
  );
  const scales = instance.budget.map((_, m) =>
    sum(lie.demands.map((asked, t) => asked[m] + instance.demands[t][agent][m])),
  );
  const demands = lie.demands.flatMap((asked, t) =>
    asked.map((claimed, m) => {
      const of = asked.length > 1 ? ` of ${resource(m)}` : "";
      return change(
        claimed,
        instance.demands[t][agent][m],
        scales[m],
        (a, b) => `asks for ${a}${of} instead of ${b} in round ${t + 1}`,
      );
    }),
  );
  return [...valuations, ...demands].filter(({ size }) => size > 0);
}

/** Shows two numbers with enough digits to differ. A short one is shown exactly, since its last digit may matter. */
function formatApart(claimed: number, real: number): [string, string] {
  const round = (value: number, digits: number): number => Number(value.toPrecision(digits));
  let digits = 3;
  while (digits < 12 && claimed !== real && round(claimed, digits) === round(real, digits)) digits++;
  const show = (value: number): string => String(round(value, 6) === value ? value : round(value, digits));
  return [show(claimed), show(real)];
}

/** What each column of a joint report stands for: a resource, with its member if there are several. */
export function columnNames(names: Names, liars: number[]): string[] {
  if (liars.length === 1) return names.resources;
  const of = (resource: string): string =>
    names.resources.length > 1 ? `, ${called("resource", resource)}` : "";
  return liars.flatMap((agent) =>
    names.resources.map((resource) => called("agent", names.agents[agent]) + of(resource)),
  );
}
