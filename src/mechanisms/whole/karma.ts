import type { WholeMechanism } from "../define.js";
import { definePiecewiseLinear } from "../piecewise-linear.js";

/**
 * Karma (Vuppalapati et al., OSDI 2023), made divisible and weighted. Each agent is sure of the part α of its share.
 * Beyond that the richest in credit borrow first, and of those who leave some unused the poorest earn first. Credits
 * start equal and never run out. At α = 0 it is dynamic max-min fairness.
 */
export const karma: WholeMechanism = definePiecewiseLinear(
  "karma",
  (
    { zero, add, subtract, scale, min, sum, fill },
    { demand, capacity, share, state: [saved = zero] },
    { alpha },
  ) => {
    const guaranteed = scale(share, alpha);
    const credit = add(saved, scale(share, 1 - alpha));
    const own = min(demand, guaranteed);
    const borrowed = fill(subtract(capacity, sum(own)), scale(credit, -1), subtract(demand, own));
    const lent = fill(sum(borrowed), credit, subtract(guaranteed, own));
    return { allocation: add(own, borrowed), state: [add(credit, subtract(lent, borrowed))] };
  },
  {
    label: "Karma",
    description: "Agents earn credit by lending their share, and spend it to borrow",
    settings: { alpha: 0.5 },
    limits: { alpha: [0, 1] },
  },
);
