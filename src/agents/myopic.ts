import { defineStrategy, type Strategy } from "./define.js";

export const myopic: Strategy = defineStrategy("myopic", {
  description: "Searches for the best report in each round, with no thought for the next",
  knows: "everything",
  play: ({ bestReport }) => bestReport,
});
