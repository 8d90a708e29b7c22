import { byMeasure, type MeasureName } from "../experiments/measures.js";
import type { RunResult } from "../experiments/run/results.js";
import type { Stat } from "../support/schemas.js";
import { figure, percent, withInterval } from "./format.js";

/** One measure as a column of a table. */
interface MeasureColumn {
  name: MeasureName;
  short: string;
  long: string;
  /** `interval` shows a figure that has its interval beside it. */
  cell(result: RunResult, interval?: (stat: Stat) => string): string;
}

const COLUMNS = Object.values(byMeasure(({ column }, name) => (column ? [{ ...column, name }] : [])))
  .flat()
  .sort((a, b) => a.place - b.place)
  .map(
    ({ name, short, long, shown }): MeasureColumn => ({
      name,
      short,
      long,
      cell(result, interval = withInterval) {
        const { mean } = result[name];
        if (shown === "interval") return interval(result[name]);
        if (shown === "nswOverThis") return percent((result.nsw.mean ?? Number.NaN) / (mean ?? Number.NaN));
        return (shown === "percent" ? percent : figure)(mean);
      },
    }),
  );

/** The columns of the measures, from the left. A narrow table leaves some out. */
export function measureColumns(...leftOut: MeasureName[]): MeasureColumn[] {
  return COLUMNS.filter(({ name }) => !leftOut.includes(name));
}
