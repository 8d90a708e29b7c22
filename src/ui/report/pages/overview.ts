import type { RunResult } from "../../../commands/run/results.js";
import type { Settings } from "../../../commands/shared/settings.js";
import { agentTables, overviewNote, overviewRows, paretoSentence } from "../../overview.js";
import { folded, type Html, heading, note, paragraph, table } from "../html.js";
import type { Block } from "./report.js";

const MOST_AGENTS = 30;

/** Percentages by mechanism and by agent, for a market with a capacity, weights or Leontief utility. */
export function overviewSection(settings: Settings, results: RunResult[]): Block[] {
  const sentence = paretoSentence(settings, results);
  const conclusion = sentence ? [paragraph(sentence)] : [];
  if (!settings.market) return conclusion;
  const { tables, caption } = agentTables(settings, results, MOST_AGENTS);
  const drawn = ([head, ...rows]: string[][]): Html => table(head, rows);
  return [
    heading("At a glance"),
    drawn(overviewRows(settings, results)),
    ...conclusion,
    note(overviewNote(settings)),
    ...tables.map((rows) => folded(`By agent: ${rows[0][0]}`, [drawn(rows), note(caption)])),
  ];
}
