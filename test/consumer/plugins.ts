// No export states its type, so the compiler has to find a name for each in the package's entry point.
import {
  defineExternal,
  defineMechanism,
  defineOneShot,
  definePiecewiseLinear,
  defineSequential,
  defineStrategy,
  type Market,
} from "sama-arena";

export const capped = defineOneShot("capped", ({ agents }) => {
  return ({ demands, budget }) =>
    demands.map((row) => row.map((demand, m) => Math.min(demand, budget[m] / agents)));
});

export const spendthrift = defineSequential("spendthrift", () => ({
  pose: ({ valuations, demands, past, remaining }) => ({ valuations, demands, past, budget: remaining }),
}));

export const miser = defineMechanism("miser", () => (round) => round.demands.map((row) => row.map(() => 0)));

export const level = definePiecewiseLinear("level", ({ fill, zero }, { capacity, demand }) => ({
  allocation: fill(capacity, zero, demand),
}));

export const padded = defineStrategy("padded", {
  knows: "prior",
  settings: { margin: 0.2 },
  play:
    (_, { margin }) =>
    ({ need }) => ({ demand: need.map((amount) => amount + margin) }),
});

export const externals = [defineExternal("one", "python3 one.py"), defineExternal("two()", "python3 two.py")];

/** The first release let a test call `create` with only a market. */
export const setUp = (market: Market) => [capped.create(market), spendthrift.create(market)];
