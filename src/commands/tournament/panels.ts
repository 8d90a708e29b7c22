import { largest } from "../../support/arrays.js";
import { span, type Tone } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { type Column, gainTone, statColumns, table } from "../../ui/dashboard/drawing/table.js";
import { letterOf } from "../../ui/format.js";
import { stringWidth } from "../../ui/layout.js";
import { gainsOverTruth, points, rankedOrder, rankOf } from "./sentences.js";
import type { TournamentResult } from "./summary.js";

/** From this share of the truthful utility on, a gain or a loss has the deeper colour. */
const LARGE = { gain: 0.05, loss: 0.2 };

/** The strategies, best first, each with what it gains over the truth against every kind of rival. */
export function heatMapPanel(label: string, result: TournamentResult, strategies: string[]): Panel {
  const { ranking, truthfulUtility } = result;
  const order = rankedOrder(result, strategies);
  const gains = gainsOverTruth(result);
  const toneOf = (gain: number): Tone => {
    if (gain > 0) return gain >= LARGE.gain * truthfulUtility ? "largeGain" : "smallGain";
    return gain === 0 ? "muted" : -gain >= LARGE.loss * truthfulUtility ? "largeLoss" : "smallLoss";
  };
  const names = ranking.map(({ strategy }, place) => `${letterOf(place)} ${strategy}`);
  return {
    id: "heat-map",
    title: `Does lying pay under ${label}?`,
    legend: "% over the truth, when all rivals play the column",
    rank: 0,
    least: { width: 76, height: order.length + 1 },
    tallest: order.length + 1,
    draw({ width }) {
      const room = width - largest(names.map(stringWidth)) - 1;
      const pitch = Math.min(Math.max(Math.floor((room - 12) / order.length), 4), 6);
      const isWhole = room >= pitch * order.length;
      // Truthful rivals come first, so that a narrow map keeps them.
      const map = [0, ...order.filter((rivals) => rivals > 0)].map((rivals): Column => {
        const cell = (text: string): string => (pitch > 4 ? `${text} ` : text).padStart(pitch);
        return {
          head: cell(letterOf(order.indexOf(rivals))),
          rank: 1,
          gap: Number(rivals === 0),
          cells: order.map((own) =>
            span(cell(points(gains[own][rivals], result)), toneOf(gains[own][rivals])),
          ),
        };
      });
      const means = ranking.map(({ gain }) => gain);
      return table(
        [
          { head: "strategy", cells: names },
          { head: "rank", rank: 3, cells: ranking.map((placing) => rankOf(placing, ranking)), isText: true },
          ...statColumns("gain", means, [isWhole ? 2 : 0, 4], gainTone),
          ...map,
        ],
        width,
      );
    },
  };
}
