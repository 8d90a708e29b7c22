import { COLOURS } from "../series.js";

/** Charts are drawn in the light colours, so that they can stand alone, and the page swaps them in the dark. */
const DARK_MARKS = COLOURS.flatMap(({ light, dark }) =>
  ["fill", "stroke"].map((paint) => `svg [${paint}="${light}"] { ${paint}: ${dark}; }`),
).join("\n");

export const STYLE = `
:root { color-scheme: light dark; --ink: #1f2328; --faint: #59636e; --paper: #fff; --panel: #f5f7f9;
  --line: #d5dbe1; --alarm: #b42318; --calm: #17694a; }
@media screen and (prefers-color-scheme: dark) {
:root { --ink: #e4e8ec; --faint: #9ba6b1; --paper: #12161b; --panel: #1c222a; --line: #39424d;
  --alarm: #ff9188; --calm: #63d2a4; }
${DARK_MARKS}
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2.5rem 1rem 4rem; max-width: 70rem; color: var(--ink); background: var(--paper);
  font: 1rem/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; }
h2 { margin: 2.6rem 0 0.8rem; padding-bottom: 0.3rem; font-size: 1.3rem; border-bottom: 1px solid var(--line); }
h3 { margin: 2rem 0 0.4rem; font-size: 1.05rem; }
p, figcaption { max-width: 50rem; }
header p { margin: 0.3rem 0; color: var(--faint); }
.finding { margin: 1.6rem 0 0; font-size: 1.3rem; line-height: 1.35; font-weight: 600; }
.note, figcaption { color: var(--faint); font-size: 0.875rem; }
aside, pre, blockquote { margin: 1rem 0; padding: 0.7rem 1rem; background: var(--panel); border-radius: 6px; }
aside, blockquote { max-width: 52rem; }
pre { white-space: pre-wrap; font-size: 0.85rem; }
pre span { display: inline-block; max-width: 100%; }
figure { margin: 1.4rem 0; break-inside: avoid; }
.panels { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 330px), 1fr)); gap: 0.75rem;
  margin-bottom: 0.4rem; }
.by-1 { max-width: 29rem; }
.by-2 { max-width: 58rem; }
.panels > svg { width: 100%; max-width: 29rem; height: auto; }
.panels.rigid { display: flex; flex-wrap: wrap; overflow-x: auto; }
.panels.rigid > svg { flex: none; width: auto; max-width: none; }
.key { display: flex; flex-wrap: wrap; gap: 0.1rem 1.2rem; margin: 0 0 0.6rem; padding: 0; list-style: none;
  font-size: 0.875rem; }
.key li { min-width: 0; }
.key svg { margin-right: 0.35rem; vertical-align: -0.12em; }
.scroll { margin: 1rem 0; overflow-x: auto; }
/* A shade on the right, which the paper covers when there is no more to scroll to. */
.scroll, .rigid { background: linear-gradient(var(--paper) 0 0) right / 1rem 100% no-repeat local,
  linear-gradient(to left, #8888, #8880) right / 1rem 100% no-repeat; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.7rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
thead th { border-bottom-color: var(--ink); vertical-align: bottom; }
thead tr:not(:last-child) th { border-bottom: 0; padding-bottom: 0; }
.group { text-align: center; border-inline: 1px solid var(--line); }
tbody th { font-weight: 500; }
tbody th:has(+ .figure) { min-width: 9rem; }
tr > :first-child { max-width: min(36rem, 45vw); padding-left: 0; }
td.figure { white-space: nowrap; }
.figure { text-align: right; }
td.words { min-width: 11rem; overflow-wrap: anywhere; }
.warning { border-left: 4px solid var(--alarm); }
a { color: inherit; text-decoration-color: var(--line); }
.alarm { color: var(--alarm); font-weight: 600; }
.calm { color: var(--calm); font-weight: 600; }
summary { cursor: pointer; color: var(--faint); font-size: 0.875rem; }
details { margin: 0.6rem 0; }
`;
