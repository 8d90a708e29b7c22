import type { Chart, Plot } from "../chart.js";
import { Html, html } from "../html.js";
import type { Series } from "../series.js";
import { layOutBars } from "./charts/bars.js";
import { layOutCurves } from "./charts/curves.js";
import { layOutHeatMap } from "./charts/heat-map.js";
import { drawPanel, PANEL_WIDTH, type PlotLayout } from "./charts/panel.js";
import { layOutDots, layOutScatter } from "./charts/plots.js";
import { FONT, fitted, widthOf } from "./charts/text.js";

const MOST_ACROSS = 3;
const GAP = 14;
const LINE = 18;
const LONGEST_ENTRY = 260;

/** In a page the panels are separate, so that they wrap on a narrow screen. */
export async function figureHtml({ caption, key, plots }: Chart): Promise<Html> {
  const panels = plots.map(layOut);
  const entries = key.map(
    (series) =>
      html`<li><svg width="12" height="12" aria-hidden="true">${symbol(series, 6, 6)}</svg>${series.label}</li>`,
  );
  // A wider panel would be too small to read if it shrank to fit, so it scrolls.
  const isRigid = panels.some(({ width }) => width > PANEL_WIDTH);
  const drawings: Html[] = [];
  for (const panel of panels) drawings.push(await drawn(panel, html`role="img" aria-label="${panel.title}"`));
  return html`<figure>${key.length > 0 && html`<ul class="key">${entries}</ul>`}
<div class="panels ${isRigid ? "rigid" : `by-${acrossOf(panels)}`}">${drawings}</div><figcaption>${caption}</figcaption></figure>`;
}

/** On white, with no style sheet, so that it reads on any background and in any program. */
export async function standaloneSvg({ caption, key, plots }: Chart): Promise<string> {
  const panels = plots.map(layOut);
  const across = acrossOf(panels);
  const column = Math.max(...panels.map(({ width }) => width)) + GAP;
  const row = Math.max(...panels.map(({ height }) => height)) + GAP;
  const width = GAP + across * column;
  const parts: Html[] = [];
  let [x, y] = [GAP, GAP];
  for (const series of key) {
    const label = fitted(series.label, LONGEST_ENTRY);
    const length = 2 * LINE + widthOf(label);
    if (x + length > width) [x, y] = [GAP, y + LINE];
    parts.push(html`${symbol(series, x + 8, y + 6)}<text x="${x + LINE}" y="${y + 10}">${label}</text>`);
    x += length;
  }
  if (key.length > 0) y += LINE + GAP / 2;
  for (const [index, panel] of panels.entries()) {
    const [left, top] = [GAP + (index % across) * column, y + Math.floor(index / across) * row];
    parts.push(await drawn(panel, html`x="${left}" y="${top}"`));
  }
  const height = y + Math.ceil(panels.length / across) * row;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1f2328" fill="#1f2328" font-family="${FONT}" font-size="12">
<desc>${caption}</desc><rect width="${width}" height="${height}" fill="#fff"/>
${parts}
</svg>
`.markup;
}

export function layOut(plot: Plot): PlotLayout {
  switch (plot.kind) {
    case "scatter":
      return layOutScatter(plot);
    case "dots":
      return layOutDots(plot);
    case "curves":
      return layOutCurves(plot);
    case "bars":
      return layOutBars(plot);
    case "heat-map":
      return layOutHeatMap(plot);
  }
}

function acrossOf({ length }: PlotLayout[]): number {
  return length === 4 ? 2 : Math.min(length, MOST_ACROSS);
}

function symbol({ colour, shape }: Series, x: number, y: number): Html {
  return html`<path transform="translate(${x},${y}) scale(5.5)" d="${shape}" fill="${colour}"/>`;
}

async function drawn(panel: PlotLayout, attributes: Html): Promise<Html> {
  const svg = await drawPanel(panel);
  return html`<svg ${attributes}${new Html(svg.slice("<svg".length))}`;
}
