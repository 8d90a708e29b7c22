import type { SweepSettings, SweepSummary } from "../../experiments/sweep/job.js";
import { sweepHeadline, sweepRows } from "../tables/sweep.js";
import { sweepCharts } from "../tables/sweep-charts.js";
import type { Board } from "./board.js";

/** Every mechanism's curves as they sharpen, and the selected one's figures. */
export const sweepBoard: Board<SweepSettings, SweepSummary> = {
  title: sweepHeadline,
  goal: () => undefined,
  choices: ({ mechanisms }) => mechanisms.length,
  lines(settings, summary, selected, { height }) {
    const { mechanisms } = settings;
    const marked = mechanisms.map(({ name, label }, k) => ({
      name,
      label: `${k === selected ? "▸" : " "} ${label}`,
    }));
    const lines = [
      ...sweepCharts(summary, marked),
      "",
      ...sweepRows(settings, summary, [mechanisms[selected].name]),
    ];
    return lines
      .slice(0, height)
      .map((text, row) => ({ text, style: row === selected + 1 ? "selected" : undefined }));
  },
};
