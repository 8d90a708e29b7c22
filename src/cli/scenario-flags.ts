import { type Command, Option } from "commander";
import { EFFORTS, type Effort, METHODS } from "../arena/effort.js";
import type { RunOptions } from "../commands/shared/setup.js";
import { type MarketFlags, marketOverrides, withMarketFlags } from "./market-flags.js";
import { type TraceFlags, traceOverrides, withTraceFlags } from "./trace-flags.js";
import { collect, integer, positiveInteger } from "./values.js";
import { type WorkFlags, withWorkFlags, workOptions } from "./work-flags.js";

export interface ScenarioFlags extends WorkFlags, TraceFlags, MarketFlags {
  mechanism?: string[];
  strategy?: string[];
  episodes?: number;
  seed?: number;
  effort?: Effort;
  search?: RunOptions["search"];
  sample?: number;
  csv?: string;
  html?: string;
}

/** For every command that plays a scenario. Add the command's own flags before these. */
export function withScenarioFlags(command: Command, defaultEffort: Effort): Command {
  command
    .argument("<scenario>", "a YAML or JSON file, a bundled scenario's name, or a trace")
    .optionsGroup("In place of the scenario's own:")
    .option("--mechanism <name>", "such as sama:pf or karma(alpha=0) (repeatable)", collect)
    .option("--strategy <name>", "such as greedy (repeatable)", collect)
    .option("--episodes <count>", "how many episodes", positiveInteger)
    .option("--seed <number>", "the seed of all that is random", integer)
    .optionsGroup("The search for lies:")
    .addOption(new Option("--effort <level>", `how many to try (default: ${defaultEffort})`).choices(EFFORTS))
    .addOption(new Option("--search <method>", "grid and random are weak baselines").choices(METHODS))
    .option(
      "--sample <count>",
      "agents to search in each episode (default: all, unless too many)",
      positiveInteger,
    );
  return withWorkFlags(withTraceFlags(withMarketFlags(command)))
    .option("--csv <file>", "write the results as a table, for a spreadsheet, pandas or R")
    .option("--html <file>", "write a page of charts; it works offline");
}

export function runOptions(flags: ScenarioFlags): RunOptions {
  const { mechanism, strategy, episodes, seed, effort, search, sample } = flags;
  const overrides = {
    mechanisms: mechanism,
    strategies: strategy,
    episodes,
    seed,
    ...marketOverrides(flags),
    trace: { ...traceOverrides(flags), renewing: flags.renewing },
  };
  return { ...overrides, effort, search, sample, ...workOptions(flags) };
}
