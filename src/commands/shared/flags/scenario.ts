// The flags of every command that plays a scenario.

import { EFFORTS, type Effort, METHODS } from "../../../arena/effort.js";
import {
  collect,
  type FlagValues,
  inGroup,
  integer,
  oneOf,
  positiveInteger,
  valued,
} from "../../base/flag.js";
import { OUTPUT_GROUP, WORK_FLAGS, workOptions } from "../../base/work-flags.js";
import type { RunOptions } from "../setup.js";
import { MARKET_FLAGS, marketOverrides } from "./market.js";
import { TRACE_FLAGS, traceOverrides } from "./trace.js";

export const SCENARIO: [string, string] = [
  "<scenario>",
  "a YAML or JSON file, a bundled scenario's name, or a trace",
];

export const WITNESS_FLAG = { witness: valued("file", "write the strongest witness") };

export const RESULT_FLAGS = {
  csv: valued("file", "write the results as a table, for a spreadsheet, pandas or R"),
  html: valued("file", "write a page of charts; it works offline"),
};

const SCENARIO_FLAGS = {
  ...inGroup("In place of the scenario's own:", {
    mechanism: valued("name", "such as sama:pf or karma(alpha=0) (repeatable)", collect),
    strategy: valued("name", "such as greedy (repeatable)", collect),
    episodes: valued("count", "how many episodes", positiveInteger),
    seed: valued("number", "the seed of all that is random", integer),
  }),
  ...inGroup("The search for lies:", {
    effort: oneOf("level", "how many to try", EFFORTS),
    search: oneOf("method", "grid and random are weak baselines", METHODS),
    sample: valued(
      "count",
      "agents to search in each episode (default: all, unless too many)",
      positiveInteger,
    ),
  }),
  ...MARKET_FLAGS,
  ...TRACE_FLAGS,
  ...WORK_FLAGS,
  ...inGroup(OUTPUT_GROUP, RESULT_FLAGS),
};

/** A command's own flags go before these. */
export function scenarioFlags(defaultEffort: Effort): typeof SCENARIO_FLAGS {
  const { effort } = SCENARIO_FLAGS;
  return { ...SCENARIO_FLAGS, effort: { ...effort, help: `${effort.help} (default: ${defaultEffort})` } };
}

export function runOptions(flags: FlagValues<typeof SCENARIO_FLAGS>): RunOptions {
  const { mechanism, strategy, episodes, seed, effort, search, sample } = flags;
  const market = marketOverrides(flags);
  const overrides = {
    mechanisms: mechanism,
    strategies: strategy,
    episodes,
    seed,
    ...market,
    trace: { ...market.trace, ...traceOverrides(flags), renewing: flags.renewing },
  };
  return { ...overrides, effort, search, sample, ...workOptions(flags) };
}
