// Headlines and caveats that screens and pages share.

import { annealingBudget, LONGEST_SHORT_EPISODE } from "../arena/effort.js";
import type { RunResult } from "../commands/run/results.js";
import type { Settings } from "../commands/shared/settings.js";
import type { Range } from "../support/arrays.js";
import type { Stat } from "../support/schemas.js";
import { called, counted, grouped, listed } from "../support/text.js";
import { exact } from "./format.js";
import { clip, PROSE_WIDTH, wrap } from "./layout.js";

const MOST_RANGES = 4;
const FEWEST_EPISODES = 20;
const FEWEST_NON_ZERO = 5;

export function headline({ scenario: { name, agents, resources, rounds, seed } }: Settings): string {
  const shape = [counted(agents, "agent"), counted(resources, "resource"), counted(rounds, "round")];
  return `${clip(name, 48)}  ${shape.join(" · ")}  seed ${seed}`;
}

export function labelOf({ mechanisms }: Pick<Settings, "mechanisms">, mechanism: string): string {
  return mechanisms.find(({ name }) => name === mechanism)?.label ?? mechanism;
}

export function liesAllowed({ search: { lies }, names }: Settings): string {
  const show = ([low, high]: Range): string =>
    `${Number(low.toPrecision(3))} to ${Number(high.toPrecision(3))}`;
  const ranges = (each: Range[]): string => {
    if (each.every((range) => show(range) === show(each[0]))) return show(each[0]);
    if (each.length > MOST_RANGES) return "in a range for each resource, which --json lists";
    return each
      .map((range, m) => `${show(range)} for ${called("resource", clip(names.resources[m], 32))}`)
      .join(", ");
  };
  const way = { under: ", at most the truth", over: ", at least the truth", any: "" }[
    lies.direction ?? "any"
  ];
  const valuations =
    lies.about === "demands" ? "none about valuations" : `valuations ${ranges(lies.valuation)}`;
  const demands = lies.about === "valuations" ? "none about demands" : `demands ${ranges(lies.demand)}${way}`;
  return `Lies allowed: ${valuations}; ${demands}.`;
}

/** What the search was allowed, without which its figures mean nothing. */
export function searchNote(settings: Settings): string {
  const { scenario, search } = settings;
  const { effort, method, trials, agents } = search;
  const allowed = liesAllowed(settings);
  if (effort === "none") return `No search for lies was made. ${allowed}`;
  const everyone = search.countsShort
    ? `every agent that is left short, or a sample if they are over ${agents},`
    : "every agent";
  const who =
    agents < scenario.agents && !search.countsShort
      ? `a sample of ${agents} of the ${grouped(scenario.agents)} agents`
      : everyone;
  const isAnnealed = method === "adaptive" && scenario.rounds > LONGEST_SHORT_EPISODE;
  const most = isAnnealed
    ? `about ${grouped(annealingBudget(trials, scenario.rounds).trials)}`
    : grouped(trials);
  return `Exploitability is a lower bound: ${method} search, up to ${most} trials, for ${who} in each episode, with the others truthful. ${allowed}`;
}

/** After an interruption, some mechanisms may be an episode ahead of others. */
export function episodesOf(results: RunResult[]): string {
  const counts = results.map(({ efficiency }) => efficiency.n);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return `${fewest < most ? `${grouped(fewest)} to ` : ""}${counted(most, "episode")}`;
}

/** One line if some interval of these results cannot be trusted, or else none. */
export function trustNote(
  results: { nsw: Stat; exploitability?: Partial<Record<"full" | "online", Stat>>; truthfulRegret?: Stat }[],
): string[] {
  const stats = results
    .flatMap(({ nsw, exploitability, truthfulRegret }) => [
      nsw,
      exploitability?.full,
      exploitability?.online,
      truthfulRegret,
    ])
    .flatMap((stat) => (stat && stat.n > 1 ? stat : []));
  if (stats.some(({ n }) => n < FEWEST_EPISODES))
    return [`Too few episodes to trust the intervals: use ${FEWEST_EPISODES} or more.`];
  // Kish's effective count, (Σx)²/Σx², is at most the number of non-zero values, and less if a few outweigh the rest.
  const nonZero = (mean: number, { std, n }: Stat): number =>
    mean && n / (1 + (((std ?? 0) / mean) ** 2 * (n - 1)) / n);
  return stats.some((stat) => stat.mean !== null && Math.round(nonZero(stat.mean, stat)) < FEWEST_NON_ZERO)
    ? ["Too few non-zero episodes to trust every interval: a rare gain may be missed."]
    : [];
}

/** Such as "capacity 40 a round, weights 3, 2, 1". */
export function termsText({ capacity, varies, weights, utility }: NonNullable<Settings["market"]>): string {
  const amounts = (values: number[]): string => listed(values.map(exact), 8);
  return [
    capacity ? `capacity ${amounts(capacity)} ${varies ? "in an average" : "a"} round` : "a stock",
    ...(weights ? [`weights ${amounts(weights)}`] : []),
    ...(utility === "leontief" ? ["Leontief utility"] : []),
  ].join("; ");
}

export function termsLines({ market }: Settings): string[] {
  return market ? wrap(termsText(market), PROSE_WIDTH) : [];
}
