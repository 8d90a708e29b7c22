import type { Instance, Names } from "../../market/types.js";
import { called } from "../../support/text.js";
import { exact } from "../format.js";

/** A larger instance is no example to read, and is left to the witness file. */
const MOST_ROWS = 12;
const MOST_ROUNDS = 10;

/** An instance as a table with a head: a row for each agent and resource, and a column for each round. */
export function instanceRows({ valuations, demands }: Instance, names: Names): string[][] | undefined {
  if (valuations.flat().length > MOST_ROWS || demands.length > MOST_ROUNDS) return undefined;
  const rows = valuations.flatMap((values, i) =>
    values.map((value, m) => [
      called("agent", names.agents[i]) +
        (values.length > 1 ? `, ${called("resource", names.resources[m])}` : ""),
      exact(value),
      ...demands.map((round) => exact(round[i][m])),
    ]),
  );
  return [["", "valuation", ...demands.map((_, t) => `round ${t + 1}`)], ...rows];
}

export function instanceCaption(
  { budget, capacity, weights }: Instance,
  subject = "The hunted instance",
): string {
  const amounts = (values: number[]): string => values.map(exact).join(", ");
  const rows = capacity?.map(amounts) ?? [];
  const supply = !capacity
    ? `a budget of ${amounts(budget)}`
    : new Set(rows).size === 1
      ? `a capacity of ${rows[0]} a round`
      : `capacities of ${rows.join("; ")} by round`;
  return `${subject} has ${supply}, ${weights ? `weights of ${amounts(weights)}, ` : ""}and these true valuations and demands.`;
}
