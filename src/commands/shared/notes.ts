// Headlines and caveats that screens and pages share.

import { annealingBudget, LONGEST_SHORT_EPISODE } from "../../arena/effort.js";
import type { Range } from "../../support/arrays.js";
import { called, counted, grouped, listed } from "../../support/text.js";
import { beyondRounding } from "../../support/tolerances.js";
import type { ProgressGoal } from "../../ui/dashboard/board.js";
import { exact } from "../../ui/format.js";
import { clip } from "../../ui/layout.js";
import type { Settings } from "./settings.js";

const MOST_RANGES = 4;

/** Such as "2 agents · 1 resource · 5 rounds". */
export function shapeOf({ scenario }: Settings, except?: string): string {
  const axes = (["agent", "resource", "round"] as const).filter((axis) => `${axis}s` !== except);
  return axes.map((axis) => counted(scenario[`${axis}s`], axis)).join(" · ");
}

/** The title of a dashboard. */
export function headline(settings: Settings, except?: string): string {
  return `${clip(settings.scenario.name, 48)}  ${shapeOf(settings, except)}  seed ${settings.scenario.seed}`;
}

export function episodeGoal({ scenario }: Settings): ProgressGoal {
  return { count: scenario.episodes, noun: "episodes" };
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

/** Such as "capacity 40 a round, weights 3, 2, 1". */
export function termsText({ capacity, varies, weights, utility }: NonNullable<Settings["market"]>): string {
  const amounts = (values: number[]): string => listed(values.map(exact), 8);
  return [
    capacity ? `capacity ${amounts(capacity)} ${varies ? "in an average" : "a"} round` : "a stock",
    ...(weights ? [`weights ${amounts(weights)}`] : []),
    ...(utility === "leontief" ? ["Leontief utility"] : []),
  ].join("; ");
}

export const NO_RESULT = "No episode has finished.";

/** Those with the highest score, to within rounding. An item without a score is left out. */
export function highest<Item>(items: Item[], score: (item: Item) => number | null | undefined): Item[] {
  const scored = items.filter((item) => typeof score(item) === "number");
  const of = (item: Item): number => score(item) ?? 0;
  const best = scored.reduce((most, item) => Math.max(most, of(item)), -Infinity);
  return scored.filter((item) => of(item) === best || beyondRounding(best - of(item), of(item)) === 0);
}

/** Such as "Karma", or "Karma (tied with 2 more)". */
export function named(settings: Settings, [first, ...tied]: { mechanism: string }[]): string {
  return labelOf(settings, first.mechanism) + (tied.length > 0 ? ` (tied with ${tied.length} more)` : "");
}
