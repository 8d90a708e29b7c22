import { z } from "zod";

const column = z.string({ error: "must be the name of a column" });

export const traceSchema = z.strictObject({
  file: z.string({ error: "must be the path of the trace" }),
  round: column.optional(),
  agent: column.optional(),
  resource: column.optional(),
  quantity: z
    .union([column, z.array(column).min(1)], { error: "must be a column, or a list of them" })
    .optional(),
  window: z
    .int({ error: "must be a whole number of rounds" })
    .min(1, { error: "must be 1 or more" })
    .optional(),
  supply: z
    .number({ error: "must be a number" })
    .positive({ error: "must be above 0, such as 0.7" })
    .optional(),
});

export type TraceOptions = z.output<typeof traceSchema>;
