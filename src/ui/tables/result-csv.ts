// Each command's result as one tidy table. A column's name means the same in all of them.

import type { AuditSettings, AuditSummary } from "../../commands/audit/job.js";
import type { ProveSettings, ProveSummary } from "../../commands/prove/job.js";
import type { ProveResult } from "../../commands/prove/results.js";
import type { RunSummary } from "../../commands/run/job.js";
import type { AgentResult, Exploitability, RunResult } from "../../commands/run/results.js";
import { AGENT_MEASURES, byMeasure } from "../../commands/shared/measures.js";
import type { Settings } from "../../commands/shared/settings.js";
import type { SweepSummary } from "../../commands/sweep/job.js";
import type { TournamentSummary } from "../../commands/tournament/summary.js";
import { mapValues } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { type Cell, csv } from "./csv.js";

/** Cells beside the names of their columns. It is no record, since a sweep's parameter may have any name. */
type Fields = [column: string, cell: Cell][];

/** A row for each mechanism and agent. */
export function runCsv(_: Settings, summary: RunSummary): string {
  return tableOf(summary, (result) =>
    result.agents.map((agent) => [
      ...measures(result),
      ...gains("exploitability", result.exploitability),
      ...agentFields(agent),
    ]),
  );
}

/** A row for each mechanism and agent. */
export function auditCsv({ coalition = 1 }: AuditSettings, summary: AuditSummary): string {
  return tableOf(summary, (result) =>
    result.agents.map((agent) => [
      ...measures(result),
      ...gains("exploitability", result.exploitability),
      ...gains("ratio", result.ratio),
      ...figure("pays_off", result.paysOff),
      ...figure("cost_to_others", result.costToOthers),
      ...verdictFields(coalition, result),
      ["trials", result.trials],
      ...agentFields(agent),
    ]),
  );
}

/** A row for each mechanism. It says which lies and instances are covered, since a ceiling holds only for those. */
export function proveCsv({ scenario, ranges, coalition }: ProveSettings, summary: ProveSummary): string {
  return tableOf(summary, (result) => [
    [
      ["mechanism", result.mechanism],
      ["episodes", ranges ? null : scenario.episodes],
      ["scope", ranges ? "every-instance" : "episodes"],
      ["lie_about", result.lies.about ?? "both"],
      ["lie_direction", result.lies.direction ?? "any"],
      ...verdictFields(coalition, result),
      ...figure("mean_gain", result.exploitability?.lower),
      ...figure("mean_ceiling", result.exploitability?.upper),
      ["proofs", result.proofs],
      ["closed", result.closed],
      ["nodes", result.nodes],
      ["proof", result.exact ? "exact" : "floating-point"],
      ["cause", result.cause],
    ],
  ]);
}

/** A row for each mechanism and strategy, the best strategy first. */
export function tournamentCsv(_: Settings, summary: TournamentSummary): string {
  return tableOf(summary, (result) => {
    const [equilibrium] = result.equilibria;
    const standing = summary.standings.find(({ mechanism }) => mechanism === result.mechanism);
    return result.ranking.map(({ strategy, rank, gain }) => {
      const index = summary.strategies.indexOf(strategy);
      return [
        ...measures(result),
        ["truthful_utility", result.truthfulUtility],
        ["mechanism_rank", standing?.rank],
        ...figure("equilibrium_nsw", equilibrium.nsw),
        ...figure("equilibrium_geometric_mean", equilibrium.geometricMean),
        ...figure("equilibrium_regret", equilibrium.regret),
        ["strategy", strategy],
        ["strategy_rank", rank],
        ...figure("strategy_gain", gain),
        ["strategy_equilibrium_share", equilibrium.shares[index]],
        ["strategy_alpha_rank", result.alphaRank[index]],
        ["best_seat_agent", result.bestSeat?.agent],
        ["best_seat_strategy", result.bestSeat?.strategy],
        ...figure("best_seat_gain", result.bestSeat?.gain),
      ];
    });
  });
}

/** A row for each value and mechanism. Newer measures come last, so that the others keep their places. */
export function sweepCsv(_: Settings, summary: SweepSummary): string {
  return tableOf(summary, (result) => [
    [
      [summary.vary.name, result.value],
      ...measures(result, (isNew) => !isNew),
      ...gains("exploitability", result.exploitability),
      ...measureFigures(result, (isNew) => isNew),
    ],
  ]);
}

/** Every row starts with the scenario's name and ends with the format's version. */
function tableOf<Result>(
  { scenario, version, results }: { scenario: Settings["scenario"]; version: number; results: Result[] },
  rowsOf: (result: Result) => Fields[],
): string {
  const rows = results
    .flatMap(rowsOf)
    .map((row): Fields => [["scenario", scenario.name], ...row, ["version", version]]);
  return csv([rows[0].map(([column]) => column), ...rows.map((row) => row.map(([, cell]) => cell))]);
}

type MeasureFilter = (isNew: boolean) => boolean;

function measures(result: RunResult, keeps: MeasureFilter = () => true): Fields {
  return [
    ["mechanism", result.mechanism],
    ["episodes", result.efficiency.n],
    ...measureFigures(result, keeps),
  ];
}

function measureFigures(result: RunResult, keeps: MeasureFilter): Fields {
  const figures = byMeasure(({ csv: column, isNew = false }, name) =>
    column && keeps(isNew) ? figure(column, result[name]) : [],
  );
  return Object.values(figures).flat();
}

function agentFields(agent: AgentResult): Fields {
  const figures = mapValues(AGENT_MEASURES, (_, name) => figure(snakeCase(name), agent[name]));
  const own: Fields = [
    ["name", agent.name],
    ...Object.values(figures).flat(),
    ["episodes_searched", agent.exploitability?.full.n ?? 0],
    ...gains("exploitability", agent.exploitability),
    ...gains("ratio", agent.ratio),
  ];
  return [["agent", agent.agent], ...own.map(([column, cell]): Fields[number] => [`agent_${column}`, cell])];
}

function verdictFields(
  coalition: number,
  {
    verdict,
    worst,
    ceiling,
  }: Pick<ProveResult, "worst"> & { verdict: string; ceiling?: ProveResult["ceiling"] },
): Fields {
  return [
    ["coalition", coalition],
    ["verdict", verdict],
    ["worst_gain", worst.gain],
    ["worst_ratio", worst.ratio],
    ["ceiling_gain", ceiling?.gain],
    ["ceiling_ratio", ceiling?.ratio],
  ];
}

function gains(name: string, stats?: Exploitability): Fields {
  return [...figure(`full_${name}`, stats?.full), ...figure(`online_${name}`, stats?.online)];
}

/** A mean, and the ends of its 95% interval. */
function figure(name: string, stat?: Stat): Fields {
  return [
    [name, stat?.mean],
    [`${name}_low`, stat?.ci95[0]],
    [`${name}_high`, stat?.ci95[1]],
  ];
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
