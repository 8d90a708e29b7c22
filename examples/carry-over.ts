import { definePiecewiseLinear } from "sama-arena";

/**
 * Max-min fairness with a short memory: a share that an agent left unused in the last round puts it ahead in this one.
 * It is written once, with the piecewise-linear operations, and can then be run, audited and proved:
 *
 *     sama-arena prove unit-cluster --every-instance --plugin examples/carry-over.ts --mechanism carry-over
 */
export default definePiecewiseLinear(
  "carry-over",
  ({ zero, subtract, scale, max, fill }, { demand, capacity, share, state: [unused = zero] }, { credit }) => {
    const allocation = fill(capacity, scale(unused, -credit), demand);
    return { allocation, state: [max(subtract(share, allocation), zero)] };
  },
  {
    description: "A share left unused gives priority in the next round",
    settings: { credit: 1 },
    limits: { credit: [0, 10] },
  },
);
