import { z } from "zod";
import { choice } from "../../support/schemas.js";
import { CLOCKS, DATE_ORDERS } from "../cells/dates.js";

const name = (error: string): z.ZodType<string, string | number> =>
  z.union([z.string(), z.number()], { error }).transform(String);
const column = name("must be the name of a column");

const columns = z.union([column, z.array(column).min(1, { error: "is empty; name a column" })], {
  error: "must be a column, or a list of them",
});

const byteUnit = z.string().regex(/^(B|[kKMGTPE]i?B)?$/, { error: "must be a unit of bytes, such as GiB" });

export const traceSchema = z.strictObject(
  {
    file: z
      .string({ error: "must be the path of the trace" })
      .describe("A table or a job log, relative to the scenario. It may be compressed with gzip."),
    round: columns
      .optional()
      .describe(
        "The column of rounds: whole numbers, or dates and times. Several, if a time is split over columns.",
      ),
    agent: column
      .optional()
      .describe("The column of agents, or `none`. Without one, the quantity columns are the agents."),
    resource: column.optional().describe("The column of resources, or `none`."),
    quantity: columns
      .optional()
      .describe("The column of quantities, or one column for each resource or agent."),
    end: column.optional().describe("The column of times at which jobs end. It makes the table a job log."),
    duration: column.optional().describe("The column of jobs' lengths. It makes the table a job log."),
    columns: columns.optional().describe("The names of the columns of a table that has no header."),
    partition: name("must be the name of a partition")
      .optional()
      .describe("Reads only this partition's jobs."),
    from: name("must be a date").optional().describe("Reads only the jobs from this date or time on."),
    to: name("must be a date").optional().describe("Reads only the jobs before this date or time."),
    units: z
      .union([byteUnit, z.array(byteUnit), z.record(z.string(), byteUnit)], {
        error: 'must be a unit such as GiB, a list with one or "" for each resource, or units by name',
      })
      .optional()
      .describe("The units of bytes that resources are counted in, such as { ReqMem: GiB }."),
    window: z
      .int({ error: "must be a whole number of rounds" })
      .min(1, { error: "must be 1 or more" })
      .optional()
      .describe("Rounds in an episode. Default: the whole trace."),
    supply: z
      .number({ error: "must be a number" })
      .positive({ error: "must be above 0, such as 0.7" })
      .optional()
      .describe("Each budget as a share of an average episode's demand. Default: 0.7."),
    renewing: z
      .boolean({ error: "must be true or false" })
      .optional()
      .describe(
        "Makes the supply a capacity: that share of an average round's demand. Default: true for a job log.",
      ),
    group: choice(["hour", "day", "week", "month"]).describe(
      "Adds up dates and times into rounds this long. Default for a job log: day.",
    ),
    clock: choice(CLOCKS).describe("What times count, where they are numbers."),
    dates: choice(DATE_ORDERS).describe("How to read a date like 01/02/03."),
    decimal: choice(["point", "comma"]).describe("The decimal mark, where 1,234 or 1.234 could be either."),
    negatives: choice(["refuse", "zero"]).describe("What to do with negative quantities. Default: refuse."),
    missing: choice(["refuse", "zero"]).describe(
      "What to do with quantities such as NA, NaN and null. Default: refuse.",
    ),
    untimed: choice(["refuse", "skip"]).describe("What to do with rows that have no time. Default: refuse."),
    badRows: choice(["refuse", "skip"]).describe(
      "What to do with rows that cannot be read. Default: refuse.",
    ),
    totals: choice(["skip", "keep"]).describe(
      "What to do with an agent or resource that is named like a total.",
    ),
    lookalikes: choice(["merge", "keep"]).describe("What to do with names such as Lazio and LAZIO."),
    sheet: name("must be the name of a sheet").optional().describe("The sheet of a workbook."),
    delimiter: z
      .string({ error: "must be one character, or `tab`" })
      .regex(/^(tab|[^"\r\n])$/, { error: "must be one character, or `tab`" })
      .optional()
      .describe("The character between cells, or `tab`. Default: found from the header."),
    encoding: name("must be the name of an encoding")
      .optional()
      .describe("Needed only for text that is not UTF-8, UTF-16 or Windows-1252."),
  },
  { error: "must be a mapping, such as { file: demand.csv }" },
);

export type TraceOptions = z.output<typeof traceSchema>;
