import { byMeasure } from "../../experiments/measures.js";
import type { SweepResult, SweepSummary } from "../../experiments/sweep/job.js";
import type { Stat } from "../../support/schemas.js";
import { csv } from "./csv.js";

const COLUMNS: Record<string, (result: SweepResult) => Stat | undefined> = {
  ...Object.fromEntries(
    Object.values(
      byMeasure(({ csv }, name) => (csv ? [[csv, (result: SweepResult) => result[name]]] : [])),
    ).flat(),
  ),
  full_exploitability: ({ exploitability }) => exploitability?.full,
  online_exploitability: ({ exploitability }) => exploitability?.online,
};

/** A row for each value and mechanism. Each figure has its mean and the ends of its 95% interval. */
export function sweepCsv({ version, scenario, vary, results }: SweepSummary): string {
  const figures = Object.keys(COLUMNS).flatMap((name) => [name, `${name}_low`, `${name}_high`]);
  const rows = results.map((result) => [
    scenario.name,
    result.value,
    result.mechanism,
    result.efficiency.n,
    ...Object.values(COLUMNS).flatMap((statOf) => {
      const stat = statOf(result);
      return [stat?.mean, stat?.ci95[0], stat?.ci95[1]];
    }),
    version,
  ]);
  return csv([["scenario", vary.name, "mechanism", "episodes", ...figures, "version"], ...rows]);
}
