import type { Stat } from "../../support/schemas.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { plotPanel } from "../shared/panels/mechanisms.js";
import type { Settings } from "../shared/settings.js";

interface Dot {
  mechanism: string;
  value: number;
  efficiency: Stat;
  exploitability?: { full: Stat };
}

/** Over a parameter's values: exploitability, or the supply used if no lies are searched for; and welfare. */
export function curvePanels<Result extends Dot>(
  across: string,
  mechanisms: Settings["mechanisms"],
  selected: number | undefined,
  results: Result[],
  welfare: { title: string; of(result: Result): Stat },
): Panel[] {
  const curves = (id: string, title: string, rank: number, of: (result: Result) => Stat | undefined): Panel =>
    plotPanel(
      { id, title, rank, across, fromZero: id === "gain" ? "y" : undefined },
      mechanisms,
      selected,
      (k) =>
        results
          .filter(({ mechanism }) => mechanism === mechanisms[k].name)
          .map((dot) => [dot.value, of(dot)?.mean]),
    );
  return [
    curves("welfare", welfare.title, 2, welfare.of),
    results.some(({ exploitability }) => exploitability)
      ? curves("gain", "Exploitability", 1, ({ exploitability }) => exploitability?.full)
      : curves("used", "Share of the supply used", 2, ({ efficiency }) => efficiency),
  ];
}
