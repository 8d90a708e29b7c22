import { mapValues } from "../../support/arrays.js";
import type { CsvRow } from "../shared/csv.js";
import { resultsCsv, statFields } from "../shared/csv.js";
import { AGENT_MEASURES, byMeasure } from "../shared/measures.js";
import type { Settings } from "../shared/settings.js";
import type { AgentResult, Exploitability, RunResult, RunSummary } from "./summary.js";
/** A row for each mechanism and agent. */
export function runCsv(_: Settings, summary: RunSummary): string {
  return resultsCsv(summary, (result) =>
    result.agents.map((agent) => [
      ...resultFields(result),
      ...gainFields("exploitability", result.exploitability),
      ...agentFields(agent),
    ]),
  );
}

/** Chooses measures by whether they were added after the first release. */
type MeasureFilter = (wasAdded: boolean) => boolean;

export function resultFields(result: RunResult, keeps: MeasureFilter = () => true): CsvRow {
  return [
    ["mechanism", result.mechanism],
    ["episodes", result.efficiency.n],
    ...measureFields(result, keeps),
  ];
}

export function measureFields(result: RunResult, keeps: MeasureFilter): CsvRow {
  const figures = byMeasure(({ csv: column, since }, name) =>
    column && keeps(since !== undefined) ? statFields(column, result[name]) : [],
  );
  return Object.values(figures).flat();
}

export function agentFields(agent: AgentResult): CsvRow {
  const figures = mapValues(AGENT_MEASURES, (_, name) => statFields(snakeCase(name), agent[name]));
  const own: CsvRow = [
    ["name", agent.name],
    ...Object.values(figures).flat(),
    ["episodes_searched", agent.exploitability?.full.n ?? 0],
    ...gainFields("exploitability", agent.exploitability),
    ...gainFields("ratio", agent.ratio),
  ];
  return [["agent", agent.agent], ...own.map(([column, cell]): CsvRow[number] => [`agent_${column}`, cell])];
}

export function gainFields(name: string, stats?: Exploitability): CsvRow {
  return [...statFields(`full_${name}`, stats?.full), ...statFields(`online_${name}`, stats?.online)];
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
