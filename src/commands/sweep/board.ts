import { largest } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import type { Board } from "../../ui/dashboard/board.js";
import { span, type Tone } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { type Column, table } from "../../ui/dashboard/drawing/table.js";
import { figure } from "../../ui/format.js";
import { welfareMeasure } from "../run/columns.js";
import { COLUMN_TERMS, resultColumns, WELFARE_TERMS } from "../run/panels.js";
import { MEASURES } from "../shared/measures.js";
import { headline } from "../shared/notes.js";
import { mechanismsPanel } from "../shared/panels/mechanisms.js";
import { sweepAnswer } from "./document.js";
import { curvePanels } from "./panels.js";
import type { SweepResult, SweepSettings, SweepSummary } from "./summary.js";

/** Every mechanism's curves as they sharpen, and the selected one's figures. */
export const sweepBoard: Board<SweepSettings, SweepSummary> = {
  glossary: [
    ["1 to 2", "The least and the most of a mean, over the parameter's values"],
    ...WELFARE_TERMS,
    ...COLUMN_TERMS,
  ],
  title: (settings) => headline(settings, settings.vary.name),
  choices: ({ mechanisms }) => mechanisms.length,
  view(settings, { results }, selected) {
    const { mechanisms, vary } = settings;
    const measure = welfareMeasure(settings, results);
    const { short, long } = MEASURES[measure].column;
    const curves = mechanisms.map(({ name }) => results.filter(({ mechanism }) => mechanism === name));
    const ranges = (head: string, of: (result: SweepResult) => Stat | undefined, tone?: Tone): Column => ({
      head,
      cells: curves.map((curve) => {
        const means = curve.flatMap((result) => of(result)?.mean ?? []);
        const ends = means.length > 0 ? [Math.min(...means), largest(means)] : [null];
        return span(
          [...new Set(ends.map((end) => figure(end)))].join(" to "),
          largest(means) > 0 ? tone : undefined,
        );
      }),
    });
    const columns = [
      ...(settings.search.agents > 0
        ? [ranges("exploitability", (result) => result.exploitability?.full, "lie")]
        : []),
      ranges(short, (result) => result[measure]),
    ];
    const title = `Mechanisms, over ${vary.name} ${vary.values[0]} to ${vary.values.at(-1)}`;
    const list = mechanismsPanel(
      title,
      mechanisms,
      curves.map(([first]) => first),
      selected,
      columns,
    );
    const rows = vary.values.map((value) => curves[selected].find((result) => result.value === value));
    const failed = { head: "", cells: rows.map((row) => span(row ? "" : "failed", "strong")) };
    const figures: Panel = {
      id: "figures",
      title: `${mechanisms[selected].label} at each value`,
      rank: 3,
      least: { width: 76, height: 5 },
      tallest: rows.length + 1,
      draw: ({ width }) =>
        table(
          [{ head: vary.name, cells: vary.values.map(String) }, failed, ...resultColumns(settings, rows)],
          width,
        ),
    };
    const [welfare, other] = curvePanels(vary.name, mechanisms, selected, results, {
      title: long,
      of: (result) => result[measure],
    });
    return {
      finding: sweepAnswer(settings, results),
      grid: [
        [{ ...list, least: { ...list.least, width: 54 } }, other],
        [figures, welfare],
      ],
    };
  },
};
