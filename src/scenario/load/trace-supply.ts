import { renewing } from "../../market/supply.js";
import type { Terms } from "../../market/types.js";
import { InputError } from "../../support/errors.js";
import { grouped, listed } from "../../support/text.js";
import type { TraceOptions } from "../../traces/table/options.js";
import type { ParsedScenario } from "../schema.js";
import { budgetOf, capacityOf, isByRound, type MarketFrame } from "../stated.js";

const DEFAULT_SUPPLY = 0.7;

/** A value, and the sentence that says where it came from. */
export type Explained<Value> = [value: Value, note: string];

export function perResource(amounts: number[], { names }: MarketFrame): string {
  if (amounts.length === 1) return grouped(amounts[0]);
  return amounts.map((amount, m) => `${listed([names.resources[m]])} ${grouped(amount)}`).join("; ");
}

/**
 * Each window's supply: as given, or else a share of `average`, an average episode's demand. A capacity by round may
 * cover one window, or all `traceRounds`.
 */
export function suppliesFor(
  document: ParsedScenario,
  { supply, renewing: isRenewing }: TraceOptions,
  average: number[],
  traceRounds: number,
  frame: MarketFrame,
): Explained<(window: number) => Terms> {
  const { budget, capacity } = document;
  const { rounds } = frame.shape;
  if (isRenewing && budget !== undefined)
    throw new InputError(
      `${frame.locate(["budget"])} is a stock, which does not renew. Give a capacity in its place, or leave out --renewing.`,
    );
  const renews = capacity !== undefined || isRenewing;
  const unstated = average.map(() => Number.NaN);
  const coversTrace = isByRound(capacity) && capacity.length === traceRounds;
  const span = coversTrace ? { ...frame, shape: { ...frame.shape, rounds: traceRounds } } : frame;
  const stated = renews
    ? capacityOf(capacity ?? {}, span, ["capacity"], unstated)
    : [budgetOf(budget, frame, ["budget"], unstated)];
  const isAllStated = !stated[0].some(Number.isNaN);
  if (isAllStated && supply !== undefined) {
    throw new InputError(
      `${frame.locate(["trace", "supply"])} has no use here: every ${renews ? "capacity" : "budget"} is given. Remove one of the two.`,
    );
  }
  const share = supply ?? DEFAULT_SUPPLY;
  const rows = stated.map((row) =>
    row.map((amount, m) => (Number.isNaN(amount) ? (share * average[m]) / (renews ? rounds : 1) : amount)),
  );
  const origin = isAllStated
    ? "as given"
    : `${(budget ?? capacity) === undefined ? "" : "as given or else "}${share} of an average ${renews ? "round" : "episode"}'s demand`;
  const advice =
    isAllStated || supply !== undefined ? "" : ` (assumed; set ${renews ? "--capacity or " : ""}--supply)`;
  const amounts = `${origin}${advice}: ${isByRound(capacity) ? "one for each round" : perResource(rows[0], frame)}`;
  if (!renews) {
    const storable =
      "Supply is taken to be storable between rounds; if it is not, as with CPUs or beds, give --renewing or --capacity.";
    return [() => ({ budget: rows[0] }), `Budget for an episode, ${amounts}. ${storable}`];
  }
  return [
    (window) => renewing(coversTrace ? rows.slice(window * rounds, (window + 1) * rounds) : rows),
    `Capacity in each round, ${amounts}. What a round leaves unused is lost.`,
  ];
}
