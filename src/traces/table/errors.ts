import { InputError } from "../../support/errors.js";
import type { TraceOptions } from "./options.js";

/** The roles of the columns are unclear. The message is a clause, which follows the file's name in the final error. */
export class ColumnError extends InputError {}

/** A refusal that the options in `remedy` would lift. A suggested command can include them. */
export class OptionError extends InputError {
  constructor(
    message: string,
    readonly remedy: Partial<TraceOptions>,
  ) {
    super(message);
  }
}
