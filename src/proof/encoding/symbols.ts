import type { Operations } from "../../mechanisms/operations.js";
import { times } from "../../support/arrays.js";
import { NEGLIGIBLE } from "../../support/tolerances.js";
import { type Linear, minus, plus, scaled, total, ZERO } from "../program/linear.js";
import { encodeFill } from "./fill.js";
import type { MarketProgram } from "./sample.js";

/** What a rule holds in place of the expressions, so that it cannot act on what they are. */
export type Handle = object;

/**
 * The piecewise-linear operations on symbols. Each adds to the program what makes its result exact, but only once that
 * is unwrapped. So what only the last round's state needs is never added.
 */
export interface Symbols extends Operations<Handle> {
  wrap(amounts: Linear[]): Handle;
  unwrap(handle: Handle): Linear[];
}

const refuseLook = (): never => {
  throw new Error("it looks inside its amounts, and may only pass them to the operations");
};
const OPAQUE: ProxyHandler<Handle> = {
  get: refuseLook,
  set: refuseLook,
  has: refuseLook,
  ownKeys: refuseLook,
  getPrototypeOf: refuseLook,
};

export function symbolsFor(program: MarketProgram, weights: number[]): Symbols {
  const contents = new WeakMap<Handle, Linear[] | (() => Linear[])>();
  const deferred = (encode: () => Linear[]): Handle => {
    const handle = new Proxy({}, OPAQUE);
    contents.set(handle, encode);
    return handle;
  };
  const unwrap = (handle: Handle): Linear[] => {
    const content = contents.get(handle);
    if (!content) throw new Error("it uses amounts that did not come from its round or from the operations");
    if (Array.isArray(content)) return content;
    const amounts = content().map((amount) => program.tightened(amount));
    contents.set(handle, amounts);
    return amounts;
  };
  const pairwise =
    (combine: (a: Linear, b: Linear) => Linear) =>
    (a: Handle, b: Handle): Handle =>
      deferred(() => unwrap(a).map((each, i) => combine(each, unwrap(b)[i])));
  /** `min(a, b) = a − max(a − b, 0)` and `max(a, b) = b + max(a − b, 0)`. */
  const extreme = (pick: typeof Math.min, from: (a: Linear, b: Linear, excess: Linear) => Linear) =>
    pairwise((a, b) => {
      const result = from(a, b, program.positivePart(minus(a, b)));
      program.know(result, [pick(a.range[0], b.range[0]), pick(a.range[1], b.range[1])]);
      return result;
    });
  return {
    wrap: (amounts) => deferred(() => amounts),
    unwrap,
    zero: deferred(() => weights.map(() => ZERO)),
    add: pairwise(plus),
    subtract: pairwise(minus),
    min: extreme(Math.min, (a, _, excess) => minus(a, excess)),
    max: extreme(Math.max, (_, b, excess) => plus(b, excess)),
    scale(a, factor) {
      const factors = times(weights.length, (i) => (typeof factor === "number" ? factor : factor[i]));
      if (!factors.every(Number.isFinite))
        throw new Error("it scales by something other than a finite number, or one for each agent");
      return deferred(() => unwrap(a).map((each, i) => scaled(each, factors[i])));
    },
    sum: (a) => deferred(() => Array<Linear>(weights.length).fill(total(unwrap(a)))),
    fill: (supply, floor, most) =>
      deferred(() => {
        const [first, ...rest] = unwrap(supply);
        if (
          rest.some((each) => program.rangeOf(minus(each, first)).some((end) => Math.abs(end) > NEGLIGIBLE))
        )
          throw new Error("the total of a fill must be the same for every agent, as a capacity or a sum is");
        return encodeFill(program, weights, first, unwrap(floor), unwrap(most));
      }),
  };
}
