/** Rewrites the XML of a workbook where read-excel-file, "the reader" below, would misread it, or could not read it. */
import { quoted } from "../../support/text.js";
import { UNCALCULATED } from "../cells/cell.js";
import { DAY, isoText } from "../cells/dates.js";

const ATTRIBUTES = `(?:\\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)?`;
const CELL_OR_ROW = new RegExp(`<((?:[^\\s<>:]+:)?(c|row))(${ATTRIBUTES})(/?)>`, "g");
const FORMULA =
  /<((?:\w+:)?)c(\s[^<>]*)><\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)(?:<\1v\s*\/>|<\1v>([^<]*)<\/\1v>)?<\/\1c>/g;
const VALUE = /<((?:\w+:)?)c(\s[^<>]*)>(?:<\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>))?<\1v>([^<]+)<\/\1v><\/\1c>/g;

/** What a style shows a number as: a time of day such as `h:mm`, or a length such as `[h]:mm`. */
type TimeStyle = "clock" | "length";
const BUILT_IN: Record<string, TimeStyle> = {
  18: "clock",
  19: "clock",
  20: "clock",
  21: "clock",
  45: "clock",
  46: "length",
  47: "clock",
};

/** The opening tags with this name, under any prefix. */
export function tagsIn(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}${ATTRIBUTES}/?>`, "g")) ?? [];
}

export function attributeOf(tag: string, name: string): string | undefined {
  const [, double, single] =
    new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`).exec(tag) ?? [];
  return double ?? single;
}

export function isSet(xml: string, tag: string, name: string): boolean {
  return /^(1|true)$/.test(attributeOf(tagsIn(xml, tag)[0] ?? "", name) ?? "");
}

/** The column and row of an address such as `B7`, from 1. A row's own address has no column. */
export function positionOf(address: string): [column: number, row: number] {
  const [, letters, digits] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
  if (!digits) throw new Error(`it has a cell at ${quoted(address)}`);
  return [[...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0), Number(digits)];
}

function lettersOf(column: number): string {
  return column === 0
    ? ""
    : lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/**
 * Gives each row and cell that has no address the one after its predecessor's. `size` counts every cell up to the last
 * row and column. The reader allocates them all, so one distant cell can cost gigabytes.
 */
export function withAddresses(xml: string): { xml: string; size: number } {
  let [column, row, lastRow, rows, columns] = [0, 0, 0, 0, 0];
  const addressed = xml.replace(
    CELL_OR_ROW,
    (whole, name: string, tag: string, attributes: string, closed: string) => {
      const address = /\sr\s*=\s*["']([^"']*)/.exec(attributes)?.[1];
      if (address !== undefined) [column, row] = positionOf(address);
      else [column, row] = tag === "row" ? [0, row + 1] : [column + 1, row];
      lastRow = Math.max(lastRow, row);
      // The reader allocates nothing for a cell that has only a style.
      if (tag === "c" && !closed) [rows, columns] = [lastRow, Math.max(columns, column)];
      return address === undefined ? `<${name} r="${lettersOf(column)}${row}"${attributes}${closed}>` : whole;
    },
  );
  return { xml: addressed, size: Math.max(rows * columns, lastRow) };
}

/** A format without its literal text, colours and locale. */
function symbolsOf(format: string): string {
  return (attributeOf(format, "formatCode") ?? "")
    .replace(/&quot;.*?&quot;|\\.|\[(?![hms]+\])[^\]]*\]/gi, "")
    .toLowerCase();
}

/** The reader knows a date's format only by its separators, so it would take `yyyymmdd` for a number. */
export function withPlainDates(styles: string): string {
  return styles.replace(/<(?:\w+:)?numFmt\s[^<>]*>/g, (format) =>
    /yy|dd/.test(symbolsOf(format))
      ? format.replace(/formatCode=("[^"]*"|'[^']*')/, 'formatCode="yyyy-mm-dd"')
      : format,
  );
}

/** For each style of cells, in order, the kind of time without a date that it shows, if any. */
export function timeStylesIn(styles: string): (TimeStyle | undefined)[] {
  const formats = new Map(
    tagsIn(styles, "numFmt").map((format) => [attributeOf(format, "numFmtId"), symbolsOf(format)]),
  );
  const start = styles.search(/<(\w+:)?cellXfs\b/);
  return tagsIn(start < 0 ? "" : styles.slice(start), "xf").map((style) => {
    const id = attributeOf(style, "numFmtId") ?? "0";
    const symbols = formats.get(id);
    if (symbols === undefined) return BUILT_IN[id];
    if (/\[[hms]+\]/.test(symbols)) return "length";
    return /h+:m|m+:s/.test(symbols) && !/[yd]/.test(symbols) ? "clock" : undefined;
  });
}

function textCell(prefix: string, attributes: string, text: string): string {
  return `<${prefix}c${attributes.replace(/\st=["']\w+["']/, "")} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
}

/**
 * The reader takes #DIV/0! and formulas that were never calculated for empty cells, which would be zero demand,
 * and reads ISO dates in the local time zone. As text, they are judged like the cells of a CSV file.
 * A program that cannot calculate saves 0 for each formula, and marks the workbook as `isStale`.
 */
export function withFaultsAsText(xml: string, isStale: boolean): string {
  const typed = xml.replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["'][ed]["']/g, '$1"str"');
  const columnOf = (attributes: string): string | undefined => /\sr=["']([A-Z]+)/.exec(attributes)?.[1];
  const calculated = new Set<string | undefined>();
  if (isStale)
    for (const [, , attributes, value] of typed.matchAll(FORMULA))
      if (value && value !== "0") calculated.add(columnOf(attributes));
  return typed.replace(FORMULA, (cell, prefix: string, attributes: string, value?: string) => {
    const isEmptyText = /\bt=["']str["']/.test(attributes) && /<(\w+:)?v\b/.test(cell);
    const isSaved = value === "0" ? !isStale || calculated.has(columnOf(attributes)) : value || isEmptyText;
    return isSaved ? cell : textCell(prefix, attributes, UNCALCULATED);
  });
}

/** The reader takes a time of day, and a length of time, for a date in 1899. */
export function withTimesAsText(xml: string, styles: (TimeStyle | undefined)[]): string {
  if (!styles.some(Boolean)) return xml;
  return xml.replace(VALUE, (cell, prefix: string, attributes: string, value: string) => {
    const style = styles[Number(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? 0)];
    const days = Number(value);
    if (!style || /\st=["'](?!n["'])/.test(attributes) || Number.isNaN(days)) return cell;
    const time = Math.round(days * DAY);
    // With three decimals, the point could be taken for a thousands separator.
    if (style === "length") return textCell(prefix, attributes, `${(time / (DAY / 24)).toFixed(12)} h`);
    return time >= 0 && time < DAY
      ? textCell(prefix, attributes, isoText(time).slice(11) || "00:00:00")
      : cell;
  });
}
