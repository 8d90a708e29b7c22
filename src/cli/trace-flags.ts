import { type Command, Option } from "commander";
import type { TraceOptions } from "../traces/table/options.js";
import { positiveInteger, positiveNumber } from "./values.js";

export type TraceFlags = Omit<TraceOptions, "file" | "renewing">;

type Flag = [value: string, help: string, accepts?: string[] | ((text: string) => unknown)];

/** Kept apart from the scenario's schema, which is too slow to load for `--help`. */
const FLAGS: Record<keyof TraceFlags, Flag> = {
  round: ["columns", "the column of rounds, or the columns that a time is split over"],
  agent: ["column", "the column of agents, or none; without one, the quantity columns are the agents"],
  resource: ["column", "the column of resources, or none"],
  quantity: ["columns", "the columns of quantities, comma-separated"],
  end: ["column", "the column of times at which jobs end"],
  duration: ["column", "the column of jobs' lengths"],
  window: ["rounds", "rounds in an episode (default: the whole trace)", positiveInteger],
  supply: ["share", "each budget as a share of an average episode's demand (default: 0.7)", positiveNumber],
  group: [
    "period",
    "add up dates into longer rounds (default for a job log: day)",
    ["hour", "day", "week", "month"],
  ],
  clock: [
    "unit",
    "what times count, where they are numbers",
    ["nanoseconds", "microseconds", "milliseconds", "seconds", "minutes", "hours", "days", "spreadsheet"],
  ],
  dates: ["order", "how to read 01/02/03", ["day-first", "month-first", "year-first"]],
  decimal: ["mark", "the decimal mark", ["point", "comma"]],
  negatives: ["action", "for negative quantities", ["refuse", "zero"]],
  missing: ["action", "for quantities such as NA, NaN and null", ["refuse", "zero"]],
  untimed: ["action", "for rows with no time", ["refuse", "skip"]],
  totals: ["action", "for agents or resources named like totals", ["skip", "keep"]],
  lookalikes: ["action", "for names like Lazio and LAZIO", ["merge", "keep"]],
  sheet: ["name", "the sheet of a workbook"],
  delimiter: ["character", "the character between cells, or tab"],
  encoding: ["name", "the text's encoding, such as shift_jis"],
};

export function withTraceFlags(command: Command): Command {
  command.optionsGroup("Traces:");
  for (const [key, [value, help, accepts]] of Object.entries(FLAGS)) {
    const option = new Option(`--${key} <${value}>`, help);
    if (Array.isArray(accepts)) option.choices(accepts);
    else if (accepts) option.argParser(accepts);
    command.addOption(option);
  }
  return command;
}

export function traceOverrides(flags: TraceFlags): TraceFlags {
  return Object.fromEntries(Object.entries(flags).filter(([key]) => key in FLAGS));
}
