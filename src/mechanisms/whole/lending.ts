import type { WholeMechanism } from "../define.js";
import { definePiecewiseLinear } from "../piecewise-linear.js";

/**
 * Our statement of flexible lending (Freeman, Zahedi, Conitzer and Lee 2018). Each agent starts with tokens for its
 * share of the whole episode. Capacity that nobody asks for is charged all the same, and is not handed out.
 */
export const lending: WholeMechanism = definePiecewiseLinear(
  "lending",
  ({ zero, add, subtract, min, sum, fill }, { demand, capacity, endowment, state: [tokens = endowment] }) => {
    const allocation = fill(capacity, zero, min(demand, tokens));
    const unused = fill(subtract(capacity, sum(allocation)), allocation, subtract(tokens, allocation));
    return { allocation, state: [subtract(tokens, add(allocation, unused))] };
  },
  { label: "Lending", description: "Agents spend a fixed stock of tokens, and pay for idle capacity too" },
);
