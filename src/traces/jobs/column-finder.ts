import { InputError } from "../../support/errors.js";
import { listed, quoted } from "../../support/text.js";
import { SACCT_COMMAND } from "../formats/sacct.js";
import { isValue } from "../table/header.js";
import { firstColumn, type TraceColumn, type TraceTable } from "../table/table.js";

/** How one column of a table of jobs is known. */
export interface ColumnClues {
  flag: string;
  /** Its names in the output of sacct, best first, and its name in the Standard Workload Format. */
  sacct?: string[];
  swf?: string;
  /** Whether a heading can mean nothing else. */
  fits(heading: string): boolean;
}

/** Finds a column by the user's flag, by the file's format, or else by its heading. */
export class ColumnFinder {
  constructor(private readonly table: TraceTable) {}

  /** `stated` is the flag's value, which may be `none`. */
  find({ flag, sacct = [], swf, fits }: ColumnClues, stated?: string): TraceColumn | undefined {
    const { table } = this;
    if (stated !== undefined) return stated === "none" ? undefined : this.named(flag, stated);
    if (table.format === "swf") return swf === undefined ? undefined : firstColumn(table, swf);
    const own = table.format === "sacct" ? firstColumn(table, ...sacct) : undefined;
    const found = own ? [own] : table.columns.filter(({ name }) => fits(name));
    if (found.length <= 1) return found[0];
    const names = listed(found.map(({ name }) => name));
    return this.refuse(`has several columns that could be the one for --${flag}: ${names}`, "Choose one");
  }

  named(flag: string, name: string): TraceColumn {
    return (
      firstColumn(this.table, name) ??
      this.refuse(`has no column ${quoted(name)} for --${flag}`, "Correct the name")
    );
  }

  refuse(fault: string, remedy: string): never {
    const { name: file, columns, format } = this.table;
    const names = columns.map(({ name }) => name);
    if (names.some(isValue))
      throw new InputError(
        `${file} seems to have no header. Name its columns, in order, with --columns A,B,C.`,
      );
    const command = format === "sacct" ? ` Or export the log with: ${SACCT_COMMAND}` : "";
    throw new InputError(`${file} ${fault}. ${remedy}. Its columns are: ${listed(names)}.${command}`);
  }
}
