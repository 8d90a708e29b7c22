import type { Board } from "../../ui/dashboard/board.js";
import { span, type Tone } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { table } from "../../ui/dashboard/drawing/table.js";
import { tablePanel } from "../../ui/dashboard/drawing/text-panels.js";
import { linesOf } from "../../ui/text/text.js";
import { WELFARE_TERMS } from "../run/panels.js";
import { plotPanel } from "../shared/panels/mechanisms.js";
import { curvePanels } from "../sweep/panels.js";
import { reproduceAnswer } from "./document.js";
import { figureExhibit, pairsOf, tableExhibits } from "./exhibits.js";
import { FIGURES } from "./layout.js";
import type { Claim, PaperSettings, PaperSummary, PaperTable } from "./summary.js";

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
  title: ({ seed, effort }) => `Zeng et al.'s results beside ours  seed ${seed}  effort ${effort}`,
  choices: (settings) => 2 * partsPerTable(settings) + FIGURES.length,
  view(settings, { tables, figures, claims }, selected) {
    const parts = [
      ...pairsOf(tables).flatMap((pair) => tableExhibits(settings, pair)),
      ...figures.map((figure) => figureExhibit(settings, figure)),
    ];
    const { name, sample, block } = parts[selected];
    const names = parts.map((part) => part.name);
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
          {
            ...tablePanel("part", `${name}, ${sample}`, 0, linesOf([block])),
            legend: `${selected + 1} of ${parts.length} parts`,
          },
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
