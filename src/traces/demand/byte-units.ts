import type { Matrix } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { foldName, listed, quoted } from "../../support/text.js";
import { unitOf } from "../cells/units.js";
import type { TraceTable } from "../table/table.js";

/** Restates the demands in the units that the options give, so that a capacity means the same whatever the file has. */
export function convertUnits(table: TraceTable, resources: string[], demands: Matrix[]): void {
  const { units = [] } = table.options;
  const symbolOf = (name: string, m: number): string | undefined => {
    if (typeof units === "string") return units;
    return Array.isArray(units)
      ? units[m]
      : Object.entries(units).find(([key]) => foldName(key) === foldName(name))?.[1];
  };
  for (const [m, name] of resources.entries()) {
    const symbol = symbolOf(name, m);
    if (!symbol) continue;
    const bytes = table.byteUnits.get(name);
    if (bytes === undefined)
      throw new InputError(
        `${table.name} has no unit of bytes in ${quoted(name)}, so an amount of it cannot be in ${symbol}. ` +
          `Give a bare number, in the file's own unit. The resources are, in order: ${listed(resources)}.`,
      );
    const factor = bytes / unitOf(symbol).size;
    for (const round of demands) for (const row of round) row[m] *= factor;
    table.notes.push(`${quoted(name)} was then converted to ${symbol}.`);
  }
}
