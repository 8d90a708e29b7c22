// Draws a document as one page of HTML, which needs no other file, no network and no script.

import {
  type Block,
  type Document,
  groupStarts,
  shownRows,
  styled,
  type Table,
  type TableCell,
} from "../document.js";
import { Html, html } from "../html.js";
import { figureHtml } from "./figure.js";
import { STYLE } from "./style.js";

export async function pageOf({
  title,
  subtitles,
  finding,
  highlights = [],
  blocks,
}: Document): Promise<string> {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="sama-arena report, version 1">
<title>${title} · sama-arena</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><p>sama-arena</p><h1>${title}</h1>${subtitles.map((text) => html`<p>${text}</p>`)}</header>
<main>
${finding.map((text) => html`<p class="finding">${text}</p>\n`)}${await blocksHtml([...highlights, ...blocks])}</main>
</body>
</html>
`.markup;
}

async function blocksHtml(blocks: Block[]): Promise<Html> {
  const parts: Html[] = [];
  for (const block of blocks) parts.push(html`${await blockHtml(block)}\n`);
  return html`${parts}`;
}

async function blockHtml(block: Block): Promise<Html> {
  if ("blocks" in block && block.blocks.length === 0) return html``;
  switch (block.kind) {
    case "paragraph": {
      const { role, text } = block;
      if (role === "quote") return html`<blockquote>${text}</blockquote>`;
      if (role === "caveat" || role === "warning") return html`<aside class="${role}">${text}</aside>`;
      return html`<p class="${role}">${text}</p>`;
    }
    case "code": {
      // A long command wraps between its flags.
      const parts = block.text.split(/ (?=--)/).map((part, k) => html`${k > 0 && " "}<span>${part}</span>`);
      return html`<pre><code>${parts}</code></pre>`;
    }
    case "table":
      return tableHtml(block);
    case "chart":
      return figureHtml(block);
    case "section":
      return html`<h2>${cellHtml(block.title)}</h2>\n${await blocksHtml(block.blocks)}`;
    case "subsection":
      return html`<h3${block.id && html` id="${block.id}"`}>${cellHtml(block.title)}</h3>\n${await blocksHtml(block.blocks)}`;
    case "page-only": {
      const body = await blocksHtml(block.blocks);
      return block.title ? html`<details><summary>${block.title}</summary>${body}</details>` : body;
    }
  }
}

/** A table too wide for the page scrolls by itself. */
function tableHtml(table: Table): Html {
  const { head, wordsFrom = Infinity } = table;
  const [rows, rest] = shownRows(table, "page");
  const kindOf = (column: number): string => (column >= wordsFrom ? "words" : "figure");
  const heading = (row: string[], place: number): Html => {
    const isGrouped = place === 0 && head.length > 1;
    const starts = isGrouped ? groupStarts(row) : [...row.keys()];
    const cells = starts.map((from, k) => {
      const span = (starts[k + 1] ?? row.length) - from;
      return html`<th colspan="${span}" class="${span > 1 ? "group" : from > 0 && kindOf(from)}">${row[from]}</th>`;
    });
    return html`<tr>${cells}</tr>`;
  };
  const line = ([name, ...cells]: TableCell[]): Html =>
    html`<tr><th scope="row">${cellHtml(name)}</th>${cells.map((cell, k) => html`<td class="${kindOf(k + 1)}">${cellHtml(cell)}</td>`)}</tr>\n`;
  return html`<div class="scroll"><table><thead>${head.map(heading)}</thead><tbody>${rows.map(line)}</tbody></table></div>${rest && html`<p class="note">${rest}</p>`}`;
}

function cellHtml(cell: TableCell): Html {
  const { text, tone, link } = styled(cell);
  const content = tone ? html`<span class="${tone}">${text}</span>` : html`${text}`;
  return link ? html`<a href="#${link}">${content}</a>` : content;
}
