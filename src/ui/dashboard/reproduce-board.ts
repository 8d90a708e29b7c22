import type { PaperSettings, PaperSummary } from "../../experiments/reproduce/summary.js";
import { figureLines, paperHeadline, tableParts, verdictLines } from "../tables/reproduce.js";
import type { Board } from "./board.js";

/** Two or three for each table, then four figures and the verdicts. */
const pagesOf = ({ effort }: PaperSettings): number => (effort === "none" ? 4 : 6) + 5;

/** One part of the paper at a time, filling in as it is measured. */
export const reproduceBoard: Board<PaperSettings, PaperSummary> = {
  title: paperHeadline,
  goal: () => undefined,
  choices: pagesOf,
  lines(settings, { tables, figures, claims }, selected, { height }) {
    const page = [
      ...tableParts(settings, tables),
      ...figures.map((figure) => figureLines(settings, figure)),
      ["The claims so far", ...verdictLines(claims)],
    ][selected];
    return [
      ...page
        .slice(0, height - 2)
        .map((text, row) => ({ text, style: row === 0 ? ("selected" as const) : undefined })),
      { text: "" },
      {
        text: `Page ${selected + 1} of ${pagesOf(settings)}: the tables, the figures, then the claims`,
        style: "muted",
      },
    ];
  },
};
