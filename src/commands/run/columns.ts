import type { Stat } from "../../support/schemas.js";
import { figure, percent, withInterval } from "../../ui/format.js";
import { byMeasure, MEASURES, type MeasureName } from "../shared/measures.js";
import type { Settings } from "../shared/settings.js";
import type { RunResult } from "./summary.js";

/** One measure as a column of a table. */
interface MeasureColumn {
  name: MeasureName;
  short: string;
  /** `interval` shows a figure that has its interval beside it. */
  cell(result: RunResult, interval?: (stat: Stat) => string): string;
}

export type WelfareFigures = Pick<RunResult, "nsw" | "geometricMean">;

/** A product such as 1.59e-21 tells a reader nothing, so then the geometric mean stands in for it. */
export function welfareName(results: WelfareFigures[]): keyof WelfareFigures {
  const isReadable = ({ nsw: { mean }, geometricMean }: WelfareFigures): boolean =>
    mean === null ? geometricMean.mean === null : mean === 0 || (mean >= 1e-4 && mean < 1e6);
  return results.every(isReadable) ? "nsw" : "geometricMean";
}

/** The measure that a scenario's welfare is shown in. A cluster has too many agents for NSW to be read. */
export function welfareMeasure({ market }: Settings, results: WelfareFigures[]): keyof WelfareFigures {
  return market ? "geometricMean" : welfareName(results);
}

/** Such as "NSW 2.33 [2.1, 2.6]". */
export function welfareText(result: WelfareFigures, name: keyof WelfareFigures): string {
  return `${MEASURES[name].column.short} ${withInterval(result[name])}`;
}

/** The columns of the measures, from the left. A narrow table leaves out some that it can spare. */
export function measureColumns(
  settings: Settings,
  results: RunResult[],
  ...spared: MeasureName[]
): MeasureColumn[] {
  const { market } = settings;
  const welfare = welfareMeasure(settings, results);
  const leftOut = new Set<MeasureName>([
    ...spared.filter((name) => name !== welfare),
    ...(welfare === "nsw" ? (["hindsightGeometricMean"] as const) : (["nsw", "hindsightNsw"] as const)),
    ...(market ? [] : (["demandMet"] as const)),
  ]);
  return Object.values(
    byMeasure(({ column }, name) => (column && !leftOut.has(name) ? [{ ...column, name }] : [])),
  )
    .flat()
    .sort((a, b) => a.place - b.place)
    .map(({ name, short, shown }) => ({
      name,
      short,
      cell(result, interval = withInterval) {
        const { mean } = result[name];
        if (shown === "interval" || name === welfare) return interval(result[name]);
        if (shown === "mean") return figure(mean);
        const share = shown === "percent" ? mean : (result[shown].mean ?? Number.NaN) / (mean ?? Number.NaN);
        return percent(share, market ? 1 : 0);
      },
    }));
}
