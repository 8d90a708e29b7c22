// What a command has to say, in a form that knows no medium. `text/` draws it for a terminal, and `page/` as HTML.

import { counted } from "../support/text.js";
import type { Chart } from "./chart.js";

export interface Document {
  title: string;
  subtitles: string[];
  /** The answer, in a few sentences. A page opens with it, and a terminal ends with it. */
  finding: string[];
  /** The figures behind the finding, which stay next to it. */
  highlights?: Block[];
  blocks: Block[];
}

export type Block = Paragraph | Table | Chart | Section | PageOnly | { kind: "code"; text: string };

/** Blocks in order, where `false` or an empty text stands for one that does not apply. */
export type Blocks = Block | false | "" | null | undefined | Blocks[];

interface Paragraph {
  kind: "paragraph";
  text: string;
  /** A note is small print. A caveat limits what the figures mean, and a warning is a caveat that must be seen. */
  role?: "note" | "caveat" | "warning" | "quote";
}

/** Text with a colour for bad or good news, or with a link to the section that has this `id`. */
interface StyledText {
  text: string;
  tone?: "alarm" | "calm";
  link?: string;
}

export type TableCell = string | number | StyledText;

export interface Table {
  kind: "table";
  /** It may have no rows. With several, an empty cell of the first continues the group of columns on its left. */
  head: string[][];
  rows: TableCell[][];
  /** How many cells name a row, if more than the first. */
  nameColumns?: number;
  /** From this column on the cells hold words, which may wrap, and not figures. */
  wordsFrom?: number;
  /** Any further rows are only counted. */
  mostRows?: { page: number; terminal: number };
  /** A terminal leaves out any further columns. */
  terminalColumns?: number;
}

interface Section {
  kind: "section" | "subsection";
  title: StyledText;
  id?: string;
  blocks: Block[];
}

/** Detail that a terminal has no room for. With a title, the page folds it away. */
interface PageOnly {
  kind: "page-only";
  title?: string;
  blocks: Block[];
}

export function blocksOf(...blocks: Blocks[]): Block[] {
  return blocks.flatMap((block) => (Array.isArray(block) ? blocksOf(...block) : block || []));
}

export function paragraph(text: string, role?: Paragraph["role"]): Blocks {
  return text && { kind: "paragraph", text, role };
}

export function note(text: string): Blocks {
  return paragraph(text, "note");
}

export function code(text: string): Block {
  return { kind: "code", text };
}

export function table(head: string[], rows: TableCell[][], layout: Partial<Table> = {}): Table {
  return { kind: "table", head: head.length > 0 ? [head] : [], rows, ...layout };
}

export function section(title: string, ...blocks: Blocks[]): Section {
  return { kind: "section", title: { text: title }, blocks: blocksOf(blocks) };
}

export function subsection(title: string | StyledText, ...blocks: Blocks[]): Section {
  return { kind: "subsection", title: styled(title), blocks: blocksOf(blocks) };
}

export function pageOnly(...blocks: Blocks[]): PageOnly {
  return { kind: "page-only", blocks: blocksOf(blocks) };
}

export function details(title: string, ...blocks: Blocks[]): PageOnly {
  return { ...pageOnly(blocks), title };
}

export function styled(cell: TableCell): StyledText {
  return typeof cell === "object" ? cell : { text: String(cell) };
}

/** The columns at which a new group begins, under the first of several heading rows. */
export function groupStarts(titles: string[]): number[] {
  return [...titles.keys()].filter((column) => column < 2 || titles[column]);
}

/** The rows of a table that a medium has room for, and a sentence on any others. */
export function shownRows({ rows, mostRows }: Table, medium: "page" | "terminal"): [TableCell[][], string?] {
  const shown = rows.slice(0, mostRows?.[medium]);
  const hidden = rows.length - shown.length;
  return hidden > 0 ? [shown, `… and ${counted(hidden, "more row")}, which --json lists.`] : [shown];
}

/** Every chart of a document, in the order of its page. */
export function chartsOf({ highlights = [], blocks }: Pick<Document, "highlights" | "blocks">): Chart[] {
  return [...highlights, ...blocks].flatMap((block) =>
    block.kind === "chart" ? block : "blocks" in block ? chartsOf(block) : [],
  );
}
