/** Slurm's trackable resources, which it writes as `billing=4,cpu=4,gres/gpu=2,mem=64G,node=1`. */
import { sum } from "../../support/arrays.js";
import { type CellValue, memoize } from "../cells/cell.js";
import { firstColumn, type TraceColumn, type TraceTable } from "../table/table.js";

export const CPU_FIELDS = ["AllocCPUS", "NCPUS", "ReqCPUS"];

/** The fields of sacct that count one resource, most exact first. */
const FIELDS = new Map([
  ["cpu", CPU_FIELDS],
  ["node", ["AllocNodes", "NNodes", "ReqNodes"]],
]);

/** Slurm's own name for a resource, without `gres/`: "gpu" for `GPUs` or `gres/gpu`. */
export function tresName(name: string): string {
  const plain = name.toLowerCase().replace(/^gres\//, "");
  return plain === "memory" ? "mem" : plain.replace(/^(cpu|gpu|node)s$/, "$1");
}

/** Slurm shortens a large count, as in `1K` or `1.50K`, by powers of 1,024. Any other cell is left as it is. */
export function slurmCount(cell: CellValue): CellValue {
  const [, digits, prefix] = /^([\d.]+)([KM])$/.exec(String(cell)) ?? [];
  return digits === undefined ? cell : Math.round(Number(digits) * 1024 ** (prefix === "K" ? 1 : 2));
}

/** Spells out the unit of a size such as `64G`, which is a power of 1,024. `count` multiplies it. */
export function slurmBytes(cell: CellValue, count = 1): CellValue {
  const [, digits, prefix] = /^([\d.]+)([KMGTP])$/.exec(String(cell)) ?? [];
  return digits === undefined ? cell : `${count === 1 ? digits : count * Number(digits)} ${prefix}iB`;
}

/** The amount of a resource in a list, if it is there. A list may name only kinds of it, as in `gres/gpu:a100`. */
function amountIn(list: CellValue, resource: string): CellValue | undefined {
  const items = String(list)
    .split(",")
    .map((item) => item.split("="))
    .map(([name, amount = ""]) => ({ name: tresName(name), amount }));
  const whole = items.find(({ name }) => name === resource)?.amount;
  if (whole !== undefined) return resource === "mem" ? slurmBytes(whole) : slurmCount(whole);
  const kinds = items.filter(({ name }) => name.startsWith(`${resource}:`));
  return kinds.length > 0 ? sum(kinds.map(({ amount }) => Number(slurmCount(amount)))) : undefined;
}

/**
 * How much of a resource each job was given, or else asked for. A job whose lists lack it gets `absent`. The result is
 * undefined if they all do.
 */
export function tresCells(table: TraceTable, name: string, absent: CellValue = 0): CellValue[] | undefined {
  const amountOf = memoize((list) => amountIn(list, tresName(name)) ?? "");
  const [given, asked] = ["AllocTRES", "ReqTRES"].map((field) => firstColumn(table, field)?.cells);
  const cells = (given ?? asked)?.map((list, row) => amountOf(list) || amountOf(asked?.[row] ?? ""));
  return cells?.some((cell) => cell !== "") ? cells.map((cell) => (cell === "" ? absent : cell)) : undefined;
}

/** The column that counts a resource. If only the lists have it, a column is made from them, and added to the table. */
export function resourceColumn(table: TraceTable, name: string): TraceColumn | undefined {
  const own = firstColumn(table, name, ...(FIELDS.get(tresName(name)) ?? []));
  const cells = own ? undefined : tresCells(table, name);
  if (!cells) return own;
  table.columns.push({ name, named: true, cells });
  return table.columns.at(-1);
}
