import type { Command } from "commander";
import type { TraceOptions } from "../scenario/trace/options.js";
import { positiveInteger, positiveNumber } from "./values.js";

export type TraceFlags = Omit<TraceOptions, "file">;

export function withTraceFlags(command: Command): Command {
  return command
    .optionsGroup("Traces:")
    .option("--round <column>", "the column of rounds")
    .option("--agent <column>", "the column of agents; without it, the quantity columns are the agents")
    .option("--resource <column>", "the column of resources")
    .option("--quantity <columns>", "the columns of quantities, comma-separated", (list) => list.split(","))
    .option("--window <rounds>", "rounds in an episode (default: the whole trace)", positiveInteger)
    .option("--supply <share>", "each budget as a share of an average episode's demand", positiveNumber);
}

export function traceOverrides({ round, agent, resource, quantity, window, supply }: TraceFlags): TraceFlags {
  return { round, agent, resource, quantity, window, supply };
}
