import { InputError } from "../../support/errors.js";
import type { TraceOptions } from "./options.js";

/** The uses of the columns are unclear. Its message is a clause, to which a suggestion is added. */
export class ColumnError extends InputError {}

/** A refusal that one option lifts, with no choice to make between readings. */
export class OptionError extends InputError {
  constructor(
    message: string,
    readonly remedy: Partial<TraceOptions>,
  ) {
    super(message);
  }
}
