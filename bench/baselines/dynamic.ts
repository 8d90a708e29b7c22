import { defineSequential } from "sama-arena";

/** `fair-share` with no decay, as a plug-in. */
export const dynamic = defineSequential("dynamic", () => ({
  pose: ({ valuations, demands, past, capacity }) => ({ valuations, demands, past, budget: capacity }),
}));
