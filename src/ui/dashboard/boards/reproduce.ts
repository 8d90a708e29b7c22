import type { Claim, PaperSettings, PaperSummary, PaperTable } from "../../../commands/reproduce/summary.js";
import { reproduceAnswer } from "../../answers.js";
import { figureLines, paperHeadline, tableParts } from "../../tables/reproduce.js";
import type { Board } from "../board.js";
import { span, type Tone } from "../drawing/line.js";
import type { Panel } from "../drawing/panel.js";
import { table } from "../drawing/table.js";
import { curvePanels } from "../panels/curves.js";
import { plotPanel } from "../panels/mechanisms.js";
import { tablePanel } from "../panels/text.js";
import { WELFARE_TERMS } from "../panels/welfare.js";

const FIGURES = 4;
const TONES: Record<Claim["verdict"], Tone> = { held: "truth", refuted: "lie", undecided: "muted" };

/** NSW, the budget used and, with a search, exploitability. */
const partsPerTable = ({ effort }: PaperSettings): number => (effort === "none" ? 2 : 3);

/** The claims' verdicts, and one table or figure of the paper at a time, filling in as it is measured. */
export const reproduceBoard: Board<PaperSettings, PaperSummary> = {
  glossary: [
    ["A, B, C", "In a plot, the mechanisms in the order of the tables"],
    ["paper", "The figure that the paper prints"],
    ["half, all", "The rounds in which an agent has a demand. The paper states half"],
    ["grid", "Exploitability by our reading of the paper's search"],
    ["checks", "How many of a claim's checks have held. It is refuted if any is, and held if all are"],
    ...WELFARE_TERMS.filter(([word]) => word !== "geo. mean" && word !== "need met"),
  ],
  title: paperHeadline,
  choices: (settings) => 2 * partsPerTable(settings) + FIGURES,
  view(settings, { tables, figures, claims }, selected) {
    const parts = [
      ...tableParts(settings, tables),
      ...figures.map((figure) => figureLines(settings, figure)),
    ];
    const [title, ...lines] = parts[selected];
    const names = parts.map(([name]) =>
      name.replace(/, (over|with) .*/, "").replace("the share of the ", ""),
    );
    const list: Panel = {
      id: "parts",
      title: "Tables and figures",
      rank: 3,
      least: { width: 36, height: 5 },
      tallest: parts.length,
      draw: ({ width }) => ({ ...table([{ head: "", cells: names }], width, selected), head: [] }),
    };
    const figure = figures[selected - 2 * partsPerTable(settings)];
    const number = 1 + Math.floor(selected / partsPerTable(settings));
    const plots = figure
      ? curvePanels(figure.vary.name, settings.mechanisms, undefined, figure.results, {
          title: "NSW",
          of: ({ nsw }) => nsw,
        })
      : tables.filter((each) => each.number === number).map((each) => tradeOff(settings, each));
    return {
      finding: reproduceAnswer(claims),
      grid: [
        [
          list,
          { ...tablePanel("part", title, 0, lines), legend: `${selected + 1} of ${parts.length} parts` },
          claimsPanel(claims),
        ],
        plots.map((panel) => ({ ...panel, rank: 4 })),
      ],
    };
  },
};

function tradeOff({ mechanisms, effort }: PaperSettings, { generator, results }: PaperTable): Panel {
  const across = effort === "none" ? "share used" : "exploitability";
  const title = `NSW, demand in ${generator === "dense" ? "all" : "half the"} rounds`;
  return plotPanel({ id: generator, title, rank: 0, across }, mechanisms, undefined, (k) =>
    results
      .filter(({ mechanism }) => mechanism === mechanisms[k].name)
      .map(({ exploitability, efficiency, nsw }) => [(exploitability?.full ?? efficiency).mean, nsw.mean]),
  );
}

function claimsPanel(claims: Claim[]): Panel {
  const rows = claims.map(({ verdict, checks, statement }) => {
    const held = checks.filter((check) => check.verdict === "held").length;
    return [
      span(verdict.padEnd(10), TONES[verdict]),
      span(`${held}/${checks.length}`.padStart(6)),
      span(`  ${statement}`),
    ];
  });
  return {
    id: "claims",
    title: "Claims",
    rank: 1,
    least: { width: 76, height: 3 },
    tallest: rows.length + 1,
    draw: () => ({ head: [[span("verdict   checks  claim", "muted")]], rows }),
  };
}
