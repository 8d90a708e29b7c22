import { liarsOf } from "../../market/market.js";
import { called, counted } from "../../support/text.js";
import { paragraph, span } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { type PlotSeries, plot } from "../../ui/dashboard/drawing/plot.js";
import { gainTone, table } from "../../ui/dashboard/drawing/table.js";
import { prosePanel } from "../../ui/dashboard/drawing/text-panels.js";
import { labelOf } from "../shared/notes.js";
import { between, gainText, ratioText } from "./sentences.js";
import type { ProveSettings } from "./summary.js";
import type { BoundsEntry, ProofEntry } from "./task.js";

function placeOf({ names, ranges }: ProveSettings, proof: BoundsEntry | ProofEntry): string {
  const liars = liarsOf(proof).map((agent) => called("agent", names.agents[agent]));
  return `${ranges ? "every instance" : `episode ${proof.episode}`}, ${liars.join(" and ")}`;
}

/** One proof's best lie and ceiling, as the solver brings them together. */
export function boundsPanel(settings: ProveSettings, steps: BoundsEntry[]): Panel {
  const latest = steps.at(-1);
  const waiting = settings.exact
    ? "An exact proof has no bounds to show until it is done."
    : "No proof has had a gap to close yet.";
  if (!latest) return prosePanel("bounds", "Bounds", 1, waiting, "muted");
  const { worst, ceiling, nodes, mechanism } = latest;
  const gain = between(worst.gain, ceiling.gain, gainText);
  const ratio = between(worst.ratio, ceiling.ratio, ratioText);
  const curve = (label: string, tone: PlotSeries["tone"], side: "worst" | "ceiling"): PlotSeries => ({
    label,
    letter: label,
    tone,
    points: steps.map((step) => [step.nodes, step[side].gain]),
  });
  return {
    id: "bounds",
    title: `Bounds: ${labelOf(settings, mechanism)}, ${placeOf(settings, latest)}`,
    rank: 1,
    least: { width: 76, height: 7 },
    draw({ width, height }) {
      const head = paragraph(`Gain ${gain}, ratio ${ratio}, after ${counted(nodes, "node")}`, width);
      const curves = [curve("ceiling", "truth", "ceiling"), curve("best lie", "lie", "worst")];
      return {
        head,
        rows: plot(curves, { across: "nodes", fromZero: "both" }, { width, height: height - head.length }),
      };
    },
  };
}

export function proofsPanel(settings: ProveSettings, label: string, proofs: ProofEntry[]): Panel {
  return {
    id: "proofs",
    title: `Latest proofs for ${label}`,
    rank: 2,
    least: { width: 50, height: 4 },
    draw: ({ width }) =>
      table(
        [
          { head: "liar", cells: proofs.map((proof) => placeOf(settings, proof)) },
          {
            head: "gain",
            isText: true,
            cells: proofs.map(({ gain, ceiling }) => span(between(gain, ceiling, gainText), gainTone(gain))),
          },
          {
            head: "",
            isText: true,
            cells: proofs.map(({ closed }) => (closed ? span("closed", "muted") : "open")),
          },
        ],
        width,
      ),
  };
}
