import { z } from "zod";
import { InputError, messageOf } from "../../support/errors.js";
import { type Locate, validate } from "../../support/validate.js";

/** A part of a report sees only what its schema has checked. */
export function definePart<Schema extends z.ZodType, Part>(
  schema: Schema,
  build: (content: z.output<Schema>) => Part,
): (content: unknown, locate: Locate) => Part {
  const checked = (content: unknown, locate: Locate): z.output<Schema> => {
    try {
      // Through JSON, so that a result in memory gives the same page as its log.
      return validate(schema, JSON.parse(JSON.stringify(content)), locate);
    } catch (cause) {
      const remedy = "The log is damaged or from another release: run its command again for a new one.";
      const fault =
        cause instanceof InputError
          ? cause.message.replace("; add it", "")
          : `${locate([])} cannot be read (${messageOf(cause)}).`;
      throw new InputError(`${fault} ${remedy}`, { cause });
    }
  };
  return (content, locate) => build(checked(content, locate));
}

/** The flags of a log's plug-ins and model, which a page adds to its settings. */
export const extensions = z.array(z.string()).default([]);
