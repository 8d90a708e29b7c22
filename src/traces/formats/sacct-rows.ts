/** The rows of `sacct -P`, which puts `|` between fields and quotes none. */
import { type CellValue, isUnknown } from "../cells/cell.js";

/** The fields that users write, and so may have a `|` in them. */
const FREE_TEXT =
  /^(JobName|(Admin|System)?Comment|Constraints|Container|Extra|SubmitLine|WorkDir|Std(In|Out|Err))$/i;

/** What some other fields look like, which shows where the text before them ends. */
const FORMS: [field: RegExp, form: RegExp][] = [
  [/^(Submit|Eligible|Start|End)$/i, /^(\d{4}-\d\d-\d\dT[\d:]+|\d{9,})$/],
  [/^(Elapsed|CPUTime|Suspended|Timelimit)$/i, /^([\d-]+:[\d:]+|UNLIMITED|INVALID|Partition_Limit)$/],
  [/^((Alloc|Req|N)(CPUS|Nodes)|ElapsedRaw|[UG]ID)$/i, /^[\d.]+[KM]?$/],
  [/^(Alloc|Req)TRES$/i, /^\S+=/],
  [/^State$/i, /^[A-Z_]+( by \d+)?$/],
];

/** A column with more different values than this has few repeats, so looking for them is not worth the time. */
const MOST_SHARED = 20_000;

/**
 * Makes a function that mends a row's cells. It joins the pieces of any text with a `|` in it. It also lets equal cells
 * share one string, without which a million jobs take a gigabyte.
 */
export function sacctRowMender(header: CellValue[]): (cells: CellValue[]) => CellValue[] {
  const free = header.flatMap((name, column) => (FREE_TEXT.test(String(name)) ? column : []));
  const forms = header.map((name) => FORMS.find(([field]) => field.test(String(name)))?.[1]);
  const seen = header.map(() => new Map<CellValue, CellValue>());
  const share = (cell: CellValue, column: number): CellValue => {
    const known = seen[column];
    if (!known || known.size > MOST_SHARED) return cell;
    const earlier = known.get(cell);
    if (earlier === undefined) known.set(cell, cell);
    return earlier ?? cell;
  };
  return (cells) => (cells.length > header.length ? joinText(cells, free, forms) : cells).map(share);
}

/** Gives each free text the fewest pieces with which the fields after it look right. The last takes all that are left. */
function joinText(cells: CellValue[], free: number[], forms: (RegExp | undefined)[]): CellValue[] {
  const looksRight = (form: RegExp | undefined, cell: CellValue): boolean =>
    !form || isUnknown(cell) || form.test(String(cell));
  // With -p, a row also ends in a |.
  const isClosed = cells.length === forms.length + 1 && cells.at(-1) === "";
  if (isClosed && forms.every((form, column) => looksRight(form, cells[column]))) return cells;
  const joined = [...cells];
  for (const [k, column] of free.entries()) {
    const spare = joined.length - forms.length;
    const fits = (extra: number): boolean =>
      forms
        .slice(column + 1, free[k + 1])
        .every((form, step) => looksRight(form, joined[column + 1 + step + extra]));
    let extra = k === free.length - 1 ? spare : 0;
    while (extra <= spare && !fits(extra)) extra++;
    if (extra > spare) return cells;
    joined.splice(column, extra + 1, joined.slice(column, column + extra + 1).join("|"));
  }
  return joined;
}
