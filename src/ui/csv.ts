import { plain } from "../support/text.js";

export type CsvValue = string | number | null | undefined;

/** Rows as RFC 4180 text, without control characters. A number that is missing or not finite is an empty cell. */
export function csv(rows: CsvValue[][]): string {
  return rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");
}

function field(cell: CsvValue): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One that splits on
  // semicolons can start a cell there too, whatever the quotes say.
  const text = plain(cell).replace(/(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
