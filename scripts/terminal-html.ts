/** Draws what `tmux capture-pane -e` gives as HTML, a box for each character. */
import { html } from "../dist/ui/html.js";

interface Theme {
  ink: string;
  paper: string;
}

interface Style {
  colour?: string;
  background?: string;
  isBold?: boolean;
  isDim?: boolean;
  isInverse?: boolean;
}

const SWITCHES: Record<number, Style> = {
  1: { isBold: true },
  2: { isDim: true },
  7: { isInverse: true },
  22: { isBold: false, isDim: false },
  27: { isInverse: false },
  39: { colour: undefined },
  49: { background: undefined },
};

/** The 216 colours from index 16 on, and then the greys. */
function indexed(index: number): number[] {
  if (index >= 232) return Array(3).fill(8 + 10 * (index - 232));
  return [36, 6, 1].map((place) => [0, 95, 135, 175, 215, 255][Math.floor((index - 16) / place) % 6]);
}

function restyled(before: Style, codes: number[]): Style {
  let style = before;
  while (codes.length > 0) {
    const [code] = codes.splice(0, 1);
    if (code === 38 || code === 48) {
      const channels = codes.shift() === 5 ? indexed(codes.splice(0, 1)[0]) : codes.splice(0, 3);
      style = { ...style, [code === 38 ? "colour" : "background"]: `rgb(${channels})` };
    } else style = code === 0 ? {} : { ...style, ...SWITCHES[code] };
  }
  return style;
}

function cell(character: string, style: Style, { ink, paper }: Theme): string {
  const pair = [style.colour ?? ink, style.background ?? paper];
  const [colour, background] = style.isInverse ? pair.reverse() : pair;
  const shown = style.isDim ? `color-mix(in srgb, ${colour} 55%, ${background})` : colour;
  // Terminals draw blocks to the edges of their cells, which a font does not.
  const eighths = "▁▂▃▄▅▆▇█".indexOf(character) + 1;
  const fill = eighths ? `linear-gradient(0deg, ${shown} ${12.5 * eighths}%, ${background} 0)` : background;
  const css = `color:${shown};background:${fill};font-weight:${style.isBold ? 700 : 400}`;
  return html`<span style="${css}">${eighths ? " " : character}</span>`.markup;
}

export function terminalHtml(captured: string, theme: Theme): string {
  let style: Style = {};
  const rows = captured
    .replace(/\n$/, "")
    .split("\n")
    .map((row) =>
      [...row.matchAll(/\p{Cc}\[([\d;]*)m|./gu)].map(([character, codes]) => {
        if (codes === undefined) return cell(character, style, theme);
        style = restyled(style, codes.split(";").map(Number));
        return "";
      }),
    );
  return `<style>
.terminal { display: inline-block; padding: 12px; font: 15px/18px "DejaVu Sans Mono", monospace; white-space: pre; }
.terminal div { display: flex; height: 18px; }
.terminal span { width: 9px; flex: none; }
</style><div class="terminal" style="background:${theme.paper}">${rows.map((row) => `<div>${row.join("")}</div>`).join("")}</div>`;
}
