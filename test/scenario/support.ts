import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { loadScenario, type Overrides } from "../../dist/scenario/load/load.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { InputError } from "../../dist/support/errors.js";
import { folder } from "../support/cli.js";

type Content = string | Uint8Array;

export function saved(name: string, content: Content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Reads a trace as one episode. */
export async function read(content: Content, trace: Overrides["trace"] = {}) {
  const scenario = await loadScenario(saved("trace.csv", content), { trace });
  const { demands } = episodeOf(scenario, 0).instance;
  return { ...scenario.names, demands, notes: scenario.notes.join("\n") };
}

/** The message of the InputError that the promise must reject with, without the folder. */
export async function refusal(promise: Promise<unknown>) {
  const error = await promise.catch((fault) => fault);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(join(folder, "/"), "");
}

/** A cell of a workbook: text, a number, a date, or the XML that follows its address. */
export type SheetCell = string | number | Date | { xml: string };

function cellXml(cell: SheetCell, address: string) {
  if (cell === "") return "";
  if (typeof cell === "string") return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  if (cell instanceof Date) return `<c r="${address}" s="1"><v>${cell.getTime() / 864e5 + 25569}</v></c>`;
  return `<c r="${address}"${cell.xml}</c>`;
}

function rowsXml(rows: SheetCell[][]) {
  const cells = (row, r) => row.map((cell, c) => cellXml(cell, `${String.fromCharCode(65 + c)}${r + 1}`));
  return rows.map((row, r) => `<row r="${r + 1}">${cells(row, r).join("")}</row>`).join("");
}

/** An xlsx file. A sheet is its rows, or their XML. `edit` changes the XML of every part. */
export function workbook(sheets: Record<string, SheetCell[][] | string>, edit = (xml: string) => xml) {
  const names = Object.keys(sheets);
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (make) => names.map(make).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets>${each(
      (name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`,
    )}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(
      (_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
    )}</Relationships>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="46"/></cellXfs></styleSheet>',
  };
  for (const [i, rows] of Object.values(sheets).entries()) {
    const xml = typeof rows === "string" ? rows : rowsXml(rows);
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(edit(xml))])));
}

export { folder };

/** The bytes of a file in `fixtures/cases`. */
export function fixture(name: string) {
  return readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url));
}
