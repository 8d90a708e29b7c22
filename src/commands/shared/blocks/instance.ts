import type { Instance } from "../../../market/types.js";
import type { Witness } from "../../../properties/witness.js";
import { called } from "../../../support/text.js";
import { type Blocks, paragraph, table } from "../../../ui/document.js";
import { exact } from "../../../ui/format.js";

/** A larger instance is no example to read, and is left to the witness file. */
const MOST_ROWS = 12;
const MOST_ROUNDS = 10;

/** The instance in which a lie is told: a row for each agent and resource, and a column for each round. */
export function instanceBlocks({ episode: { instance }, names }: Witness, subject: string): Blocks {
  const { valuations, demands } = instance;
  if (valuations.flat().length > MOST_ROWS || demands.length > MOST_ROUNDS)
    return paragraph("The instance is too large to show. --witness FILE writes it.");
  const rows = valuations.flatMap((values, i) =>
    values.map((value, m) => [
      called("agent", names.agents[i]) +
        (values.length > 1 ? `, ${called("resource", names.resources[m])}` : ""),
      exact(value),
      ...demands.map((round) => exact(round[i][m])),
    ]),
  );
  return [
    paragraph(`${subject} has ${termsOf(instance)}and these true valuations and demands.`),
    table(["", "valuation", ...demands.map((_, t) => `round ${t + 1}`)], rows),
  ];
}

function termsOf({ budget, capacity, weights }: Instance): string {
  const amounts = (values: number[]): string => values.map(exact).join(", ");
  const rows = capacity?.map(amounts) ?? [];
  const supply = !capacity
    ? `a budget of ${amounts(budget)}`
    : new Set(rows).size === 1
      ? `a capacity of ${rows[0]} a round`
      : `capacities of ${rows.join("; ")} by round`;
  return `${supply}, ${weights ? `weights of ${amounts(weights)}, ` : ""}`;
}
