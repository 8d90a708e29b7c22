// Draws a document for a terminal, or for a file of plain text.

import { type Block, blocksOf, type Document, paragraph } from "../document.js";
import { PROSE_WIDTH, wrap } from "../layout.js";
import { chartLines } from "./charts.js";
import { tableLines } from "./tables.js";

const INDENT = "  ";

/** The finding comes last, where it is still on the screen when the command ends. */
export function textOf({ title, subtitles, finding, highlights = [], blocks }: Document): string[] {
  const heading = [title, ...subtitles].flatMap((text) => wrap(text, PROSE_WIDTH));
  const answer = finding.map((sentence) => paragraph(sentence));
  return [...heading, "", ...linesOf(blocksOf(blocks, highlights, answer))];
}

/** Blank lines part the blocks, except the paragraphs of a subsection. */
export function linesOf(blocks: Block[], width = PROSE_WIDTH, isCompact = false): string[] {
  const shown = blocks
    .map((block) => ({ isParagraph: block.kind === "paragraph", lines: blockLines(block, width) }))
    .filter(({ lines }) => lines.length > 0);
  return shown.flatMap(({ isParagraph, lines }, k) =>
    k === 0 || (isCompact && isParagraph && shown[k - 1].isParagraph) ? lines : ["", ...lines],
  );
}

function blockLines(block: Block, width: number): string[] {
  switch (block.kind) {
    case "paragraph":
      return wrap(block.text, width);
    case "code":
      return [INDENT + block.text];
    case "table":
      return tableLines(block, width);
    case "chart":
      return chartLines(block, width);
    case "section": {
      const body = linesOf(block.blocks, width);
      const title = wrap(block.title.text, width);
      return body.length > 0 ? [...title, "─".repeat(width), ...body] : [];
    }
    case "subsection": {
      const body = linesOf(block.blocks, width - INDENT.length, true).map((line) => line && INDENT + line);
      return body.length > 0 ? [...wrap(block.title.text, width), ...body] : [];
    }
    case "page-only":
      return [];
  }
}
