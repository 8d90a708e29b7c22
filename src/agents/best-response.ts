import { defineStrategy, type Strategy } from "./define.js";

export const bestResponse: Strategy = defineStrategy("best-response", {
  description: "Searches valuations and all rounds' demands for its best lie against truthful rivals",
  knows: "everything",
  async play({ bestLie }) {
    const { valuations, demands } = await bestLie();
    return ({ round }) => ({ valuations, demand: demands[round] });
  },
});
