// Each command's result as one tidy table. A column's name means the same in all of them.

import type { Stat } from "../../support/schemas.js";
import type { CsvValue } from "../../ui/csv.js";
import { csv } from "../../ui/csv.js";

/** Cells beside the names of their columns. It is no record, since a sweep's parameter may have any name. */
export type CsvRow = [column: string, cell: CsvValue][];

/** Every row starts with the scenario's name and ends with the format's version. */
export function resultsCsv<Result>(
  { scenario, version, results }: { scenario: { name: string }; version: number; results: Result[] },
  rowsOf: (result: Result) => CsvRow[],
): string {
  const rows = results
    .flatMap(rowsOf)
    .map((row): CsvRow => [["scenario", scenario.name], ...row, ["version", version]]);
  return csv([rows[0].map(([column]) => column), ...rows.map((row) => row.map(([, cell]) => cell))]);
}

type Extremes = Record<"gain" | "ratio", number | null>;

export function verdictFields(
  coalition: number,
  { verdict, worst, ceiling }: { verdict: string; worst: Extremes; ceiling?: Extremes },
): CsvRow {
  return [
    ["coalition", coalition],
    ["verdict", verdict],
    ["worst_gain", worst.gain],
    ["worst_ratio", worst.ratio],
    ["ceiling_gain", ceiling?.gain],
    ["ceiling_ratio", ceiling?.ratio],
  ];
}

/** A mean, and the ends of its 95% interval. */
export function statFields(name: string, stat?: Stat): CsvRow {
  return [
    [name, stat?.mean],
    [`${name}_low`, stat?.ci95[0]],
    [`${name}_high`, stat?.ci95[1]],
  ];
}
