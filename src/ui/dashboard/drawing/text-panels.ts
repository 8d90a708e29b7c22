import { largest } from "../../../support/arrays.js";
import { stringWidth } from "../../layout.js";
import { type Line, padLine, paragraph, span, type Tone, wholeParts } from "./line.js";
import type { Panel, Term } from "./panel.js";

/** Sentences, wrapped to the panel. */
export function prosePanel(id: string, title: string, rank: number, text: string, tone?: Tone): Panel {
  return {
    id,
    title,
    rank,
    least: { width: 30, height: 2 },
    tallest: 2,
    draw: ({ width }) => ({ rows: paragraph(text, width, tone) }),
  };
}

/** A table that is already laid out as text, under its head. A narrow panel leaves out whole cells. */
export function tablePanel(id: string, title: string, rank: number, [head, ...rows]: string[]): Panel {
  const fitted = (text: string, width: number, tone?: Tone): Line =>
    wholeParts(
      text.split(/(?<=\S)(?= {2})/).map((cell) => [span(cell, tone)]),
      width,
    );
  return {
    id,
    title,
    rank,
    least: { width: Math.min(largest([head, ...rows].map(stringWidth)), 76), height: rows.length + 1 },
    tallest: rows.length + 1,
    draw: ({ width }) => ({
      head: [fitted(head, width, "muted")],
      rows: rows.map((row) => fitted(row, width)),
    }),
  };
}

/** The notes on the input, then what plug-ins and runners have said. It follows the last line. */
export function logPanel(notes: string[], messages: string[]): Panel {
  const isQuiet = messages.length === 0;
  return {
    id: "log",
    title: "Log",
    rank: isQuiet ? 9 : 0.5,
    least: { width: 30, height: 2 },
    tallest: isQuiet ? 4 : Math.min(notes.length + messages.length + 1, 8),
    draw({ width }) {
      const rows = [
        ...notes.flatMap((note) => paragraph(note, width, "muted")),
        ...messages.flatMap((text) => (stringWidth(text) > width ? paragraph(text, width) : [[span(text)]])),
      ];
      return { rows, anchor: isQuiet ? 0 : rows.length };
    },
  };
}

/** Sections of words and their meanings. */
export function helpPanel(sections: Record<string, Term[]>): Panel {
  const indent = 2 + largest(Object.values(sections).flatMap((terms) => terms.map(([word]) => word.length)));
  return {
    id: "help",
    title: "Help",
    rank: 0,
    least: { width: 1, height: 1 },
    draw: ({ width }) => ({
      rows: Object.entries(sections).flatMap(([title, terms], index) => [
        ...(index > 0 ? [[]] : []),
        [span(title, "strong")],
        ...terms.flatMap(([word, meaning]) =>
          paragraph(meaning, Math.max(width - indent, 8)).map((line, row) => [
            ...padLine([span(row === 0 ? word : "", "control")], indent),
            ...line,
          ]),
        ),
      ]),
    }),
  };
}
