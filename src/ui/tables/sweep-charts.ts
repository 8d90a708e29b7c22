import type { Vary } from "../../commands/sweep/vary.js";
import { times } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { bar, figure, percent } from "../format.js";
import { tabulate } from "../layout.js";
import { welfareName } from "../measures.js";

interface Dot {
  value: number;
  mechanism: string;
  nsw: Stat;
  geometricMean?: Stat;
  efficiency: Stat;
  exploitability?: { full: Stat };
}

const CHART_WIDTH = 16;
/** Past this ratio of largest to smallest, most bars would be flat on a linear scale. */
const LOGARITHMIC_FROM = 1000;

/** A row of bar charts for each mechanism. The charts of one measure share a scale, shown beneath them. */
export function sweepCharts(
  { vary, results }: { vary: Vary; results: Dot[] },
  mechanisms: { name: string; label: string }[],
): string[] {
  const { name, values } = vary;
  const shown = spread(values);
  const chart = (title: string, statOf: (dot: Dot) => Stat | undefined, show = figure): string[] => {
    const curves = mechanisms.map((mechanism) => {
      const dots = results.filter((dot) => dot.mechanism === mechanism.name);
      return shown.map((value) => dots.filter((dot) => dot.value === value).map(statOf)[0]?.mean ?? null);
    });
    const positive = curves.flat().filter((mean): mean is number => mean !== null && mean > 0);
    const [least, most] = [Math.min(...positive), Math.max(0, ...positive)];
    const isLogarithmic = title === "NSW" && most / least > LOGARITHMIC_FROM;
    const height = (mean: number): number =>
      isLogarithmic && mean > 0
        ? Math.max(Math.log(mean / least) / Math.log(most / least), 1e-9)
        : mean / most;
    return [
      isLogarithmic ? `${title} (log)` : title,
      ...curves.map((means) => means.map((mean) => (mean === null ? " " : bar(height(mean)))).join("")),
      `${isLogarithmic ? show(least) : 0} to ${show(most)}`,
    ];
  };
  const isReadable =
    welfareName(
      results.flatMap(({ nsw, geometricMean }) => (geometricMean ? { nsw, geometricMean } : [])),
    ) === "nsw";
  const columns = [
    [`${name} ${values[0]} → ${values.at(-1)}`, ...mechanisms.map(({ label }) => label), "bar height"],
    isReadable ? chart("NSW", ({ nsw }) => nsw) : chart("geo. mean", ({ geometricMean }) => geometricMean),
    chart("used", ({ efficiency }) => efficiency, percent),
    ...(results.some(({ exploitability }) => exploitability)
      ? [chart("exploitability", ({ exploitability }) => exploitability?.full)]
      : []),
  ];
  return tabulate(columns[0].map((_, row) => columns.map((column) => column[row])));
}

/** A value for each character of a chart: repeated if they are few, and thinned evenly if they are many. */
function spread(values: number[]): number[] {
  if (values.length > CHART_WIDTH)
    return times(CHART_WIDTH, (k) => values[Math.round((k * (values.length - 1)) / (CHART_WIDTH - 1))]);
  return values.flatMap((value) => times(Math.floor(CHART_WIDTH / values.length), () => value));
}
