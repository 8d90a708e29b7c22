import type { Vary } from "../../../experiments/sweep/vary.js";
import type { Estimate } from "../charts/axis.js";
import type { Curve } from "../charts/curves.js";
import type { Series } from "../charts/series.js";

const PARAMETER_TITLES: Record<string, string> = {
  alpha: "Budget, α",
  supply: "Supply, as a share of demand",
  rounds: "Rounds, T",
  agents: "Agents, N",
  lambda: "Caution, λ",
  capacity: "Capacity in each round",
};

export function titleOf({ name }: Vary, isSetting = false): string {
  return isSetting || !Object.hasOwn(PARAMETER_TITLES, name) ? name : PARAMETER_TITLES[name];
}

/** A curve for each mechanism, which `series` holds by name. A result that lacks the figure adds no point. */
export function curvesOf<Result extends { mechanism: string; value: number }>(
  series: Map<string, Series>,
  results: Result[],
  of: (result: Result) => Estimate | undefined,
): Curve[] {
  return [...series].map(([name, series]) => ({
    series,
    points: results.flatMap((result) => {
      const value = result.mechanism === name && of(result);
      return value ? { at: result.value, value } : [];
    }),
  }));
}
