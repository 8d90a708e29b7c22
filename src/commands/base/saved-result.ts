// A command's result, read from its log. Nothing in a log is trusted until the command's own schemas have checked it.

import { z } from "zod";
import { unitsOf } from "../../runner/log/blocks.js";
import { Fingerprint } from "../../runner/log/fingerprint.js";
import { InputError, messageOf } from "../../support/errors.js";
import { validate, within } from "../../support/validate.js";
import type { CommandResult, Reporter } from "./reporter.js";

const REMEDY = "The log is damaged or from a later release: run its command again for a new one.";

/** `origin` names the input in errors. */
export function checkSaved<Schema extends z.ZodType>(
  schema: Schema,
  saved: unknown,
  origin: string,
): z.output<Schema> {
  try {
    // Through JSON, so that a result in memory gives the same page as its log.
    return validate(schema, JSON.parse(JSON.stringify(saved)), within(origin));
  } catch (cause) {
    const fault =
      cause instanceof InputError
        ? cause.message.replace("; add it", "")
        : `${origin} cannot be read (${messageOf(cause)}).`;
    throw new InputError(`${fault} ${REMEDY}`, { cause });
  }
}

const failuresSchema = z.object({
  failures: z.array(z.object({ mechanism: z.string(), value: z.number().optional() })).optional(),
});

/** Checks a log's header and summary against the command's schemas. */
export function checkResult({ settings, summary }: Reporter, saved: object, origin: string): CommandResult {
  const extensions = z.array(z.string()).default([]);
  const schema = z.object({ settings, summary, extensions, fingerprint: Fingerprint.optional() });
  const result = checkSaved(schema, saved, origin);
  return { ...result, ...checkSaved(failuresSchema, result.summary, origin) };
}

/** What the finished units of an unfinished log add up to. */
export async function reduceLog(reporter: Reporter, file: string, header: object): Promise<object> {
  const { settings } = checkSaved(z.object({ settings: reporter.settings }), header, file);
  try {
    const reducer = reporter.reducer(settings);
    for await (const entries of unitsOf(file)) reducer.accumulate(entries);
    return reducer.summary(true);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${file} has entries that do not fit its header. ${REMEDY}`, { cause });
  }
}
