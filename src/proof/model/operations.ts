import type { Operations } from "../../mechanisms/operations.js";
import { times } from "../../support/arrays.js";
import type { Algebra } from "./algebra.js";

/** What a rule holds in place of the amounts, so that it cannot act on what they are. */
export type Handle = object;

/**
 * The piecewise-linear operations on unknown amounts. Each adds the constraints that define its result, but only once
 * that is unwrapped. So what only the last round's state needs is never added.
 */
export interface SymbolicOperations<Amount> extends Operations<Handle> {
  wrap(amounts: Amount[]): Handle;
  unwrap(handle: Handle): Amount[];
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

export function operationsOn<Amount>(algebra: Algebra<Amount>, agents: number): SymbolicOperations<Amount> {
  const contents = new WeakMap<Handle, Amount[] | (() => Amount[])>();
  const deferred = (encode: () => Amount[]): Handle => {
    const handle = new Proxy({}, OPAQUE);
    contents.set(handle, encode);
    return handle;
  };
  const unwrap = (handle: Handle): Amount[] => {
    const content = contents.get(handle);
    if (!content) throw new Error("it uses amounts that did not come from its round or from the operations");
    if (Array.isArray(content)) return content;
    const amounts = content();
    contents.set(handle, amounts);
    return amounts;
  };
  const pairwise =
    (combine: (a: Amount, b: Amount) => Amount) =>
    (a: Handle, b: Handle): Handle =>
      deferred(() => unwrap(a).map((each, i) => combine(each, unwrap(b)[i])));
  return {
    wrap: (amounts) => deferred(() => amounts),
    unwrap,
    zero: deferred(() => times(agents, () => algebra.zero)),
    add: pairwise((a, b) => algebra.sum([a, b])),
    subtract: pairwise((a, b) => algebra.subtract(a, b)),
    min: pairwise((a, b) => algebra.min(a, b)),
    max: pairwise((a, b) => algebra.max(a, b)),
    scale(a, factor) {
      const factors = times(agents, (i) => (typeof factor === "number" ? factor : factor[i]));
      if (!factors.every(Number.isFinite))
        throw new Error("it scales by something other than a finite number, or one for each agent");
      return deferred(() => unwrap(a).map((each, i) => algebra.scale(each, factors[i])));
    },
    sum: (a) => deferred(() => Array<Amount>(agents).fill(algebra.sum(unwrap(a)))),
    fill: (supply, floor, most) =>
      deferred(() => {
        const [first, ...rest] = unwrap(supply);
        if (!rest.every((each) => algebra.areEqual(each, first)))
          throw new Error("the total of a fill must be the same for every agent, as a capacity or a sum is");
        return algebra.fill(first, unwrap(floor), unwrap(most));
      }),
  };
}
