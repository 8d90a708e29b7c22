import type { PaperSettings, PaperSummary } from "../../arena/paper/summary.js";
import { figureLines, paperHeadline, tableLines, verdictLines } from "../paper-table.js";
import type { Board } from "./board.js";

/** Four tables, four figures and the verdicts. */
const PAGES = 9;

/** One part of the paper at a time, filling in as it is measured. */
export const paperBoard: Board<PaperSettings, PaperSummary> = {
  title: paperHeadline,
  goal: () => undefined,
  choices: () => PAGES,
  lines(settings, { tables, figures, claims }, selected, { height }) {
    const page = [
      ...tables.map((table) => tableLines(settings, table)),
      ...figures.map((figure) => figureLines(settings, figure)),
      ["The claims so far", ...verdictLines(claims)],
    ][selected];
    return [
      ...page
        .slice(0, height - 2)
        .map((text, row) => ({ text, style: row === 0 ? ("selected" as const) : undefined })),
      { text: "" },
      { text: `Page ${selected + 1} of ${PAGES}: the tables, the figures, then the claims`, style: "muted" },
    ];
  },
};
