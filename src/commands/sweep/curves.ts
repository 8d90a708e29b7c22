import type { CurvePlot, Estimate, Quantity } from "../../ui/chart.js";
import type { Series } from "../../ui/series.js";
import type { Vary } from "./vary.js";

const PARAMETER_TITLES: Record<string, string> = {
  alpha: "Budget, α",
  supply: "Supply, as a share of demand",
  rounds: "Rounds, T",
  agents: "Agents, N",
  lambda: "Caution, λ",
  capacity: "Capacity in each round",
};

/** Makes plots with a curve for each of these mechanisms' series. A result that lacks the figure adds no point. */
export function curvePlots<Result extends { mechanism: string; value: number }>(
  series: Map<string, Series>,
  results: Result[],
  { name }: Vary,
  isSetting = false,
): (title: string, y: Quantity, of: (result: Result) => Estimate | undefined) => CurvePlot {
  const x = {
    title: isSetting || !Object.hasOwn(PARAMETER_TITLES, name) ? name : PARAMETER_TITLES[name],
    short: name,
  };
  return (title, y, of) => {
    const curves = [...series].map(([mechanism, series]) => ({
      series,
      points: results.flatMap((result) => {
        const value = result.mechanism === mechanism && of(result);
        return value ? { at: result.value, value } : [];
      }),
    }));
    return { kind: "curves", title, x, y, curves };
  };
}
