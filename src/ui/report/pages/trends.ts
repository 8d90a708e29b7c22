import type { Vary } from "../../../commands/sweep/vary.js";
import type { Estimate, Measure } from "../charts/axis.js";
import { curvesPanel } from "../charts/curves.js";
import type { Panel } from "../charts/panel.js";
import type { Series } from "../charts/series.js";

const PARAMETER_TITLES: Record<string, string> = {
  alpha: "Budget, α",
  supply: "Supply, as a share of demand",
  rounds: "Rounds, T",
  agents: "Agents, N",
  lambda: "Caution, λ",
  capacity: "Capacity in each round",
};

/** Makes panels with a curve for each mechanism, which `series` holds by name. A result that lacks the figure adds no point. */
export function trendsOf<Result extends { mechanism: string; value: number }>(
  series: Map<string, Series>,
  results: Result[],
  { name }: Vary,
  isSetting = false,
): (title: string, up: Measure, of: (result: Result) => Estimate | undefined) => Panel {
  const across = isSetting || !Object.hasOwn(PARAMETER_TITLES, name) ? name : PARAMETER_TITLES[name];
  return (title, up, of) => {
    const curves = [...series].map(([mechanism, series]) => ({
      series,
      points: results.flatMap((result) => {
        const value = result.mechanism === mechanism && of(result);
        return value ? { at: result.value, value } : [];
      }),
    }));
    return curvesPanel(title, across, up, curves);
  };
}
