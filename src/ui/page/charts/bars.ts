import { type BarPlot, exactly } from "../../chart.js";
import { axisFor } from "./axis.js";
import { type Mark, type PlotLayout, unmarked } from "./panel.js";
import { PLOT } from "./plots.js";

/** The share of a round's width that its bars fill. */
const FILLED = 0.76;

export function layOutBars({ title, key, rounds }: BarPlot): PlotLayout {
  const y = axisFor(
    { title: "Asks (pale), gets (solid)" },
    rounds.flatMap(({ bars }) => bars.flatMap(({ asked, got }) => [exactly(asked), exactly(got)])),
  );
  const marks = (part: "asked" | "got"): Mark[] =>
    rounds.flatMap(({ bars }, slot) =>
      bars.map((bar, lane) => {
        const x = slot + FILLED * (lane / key.length - 0.5);
        return { x, x2: x + FILLED / key.length, y: y.place(bar[part]), y2: 0, colour: key[lane].colour };
      }),
    );
  const labelExpr = `[${rounds.map(({ round }) => round)}][datum.value]`;
  const ticks = { values: [...rounds.keys()], labelExpr, grid: false };
  return {
    ...PLOT,
    title,
    height: 220,
    x: { ...unmarked(-0.5, rounds.length - 0.5), title: "Round", ticks },
    y,
    layers: [
      { type: "rect", marks: marks("asked"), style: { opacity: 0.28 } },
      { type: "rect", marks: marks("got") },
    ],
  };
}
