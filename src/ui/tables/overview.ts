import type { RunResult } from "../../commands/run/results.js";
import type { Settings } from "../../commands/shared/settings.js";
import { clip, PROSE_WIDTH, tabulate, wrap } from "../layout.js";
import { agentTables, overviewNote, overviewRows, paretoSentence } from "../overview.js";

/** Percentages by mechanism and by agent, for a market with a capacity, weights or Leontief utility. */
export function overviewLines(settings: Settings, results: RunResult[]): string[] {
  if (!settings.market) return [];
  const { tables, caption } = agentTables(settings, results);
  return [
    "",
    ...tabulate(overviewRows(settings, results)),
    "",
    ...sideBySide(tables),
    ...wrap(`${overviewNote(settings)} ${caption}`.trim(), PROSE_WIDTH),
  ];
}

/** Tables with the same rows share their first column, as far as the width allows. */
function sideBySide(tables: string[][][]): string[] {
  const joined = (group: string[][][]): string[] => {
    const blocks = group.map(([[title, ...head], ...rows]) => [
      title,
      ...tabulate([head, ...rows.map((row) => row.slice(1))]),
    ]);
    const names = ["", "", ...group[0].slice(1).map(([name]) => clip(name, 20))];
    return tabulate(
      names.map((name, line) => [name, ...blocks.map((block) => ` ${block[line]}`)]),
      Infinity,
    );
  };
  const groups: string[][][][] = [];
  for (const table of tables) {
    const last = groups.at(-1);
    if (last && joined([...last, table]).every(({ length }) => length <= PROSE_WIDTH)) last.push(table);
    else groups.push([table]);
  }
  return groups.flatMap((group) => [...joined(group), ""]);
}

export function paretoLines(settings: Settings, results: RunResult[]): string[] {
  const sentence = paretoSentence(settings, results);
  return sentence ? ["", ...wrap(sentence, PROSE_WIDTH)] : [];
}
