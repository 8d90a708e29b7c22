import { InputError } from "../../support/errors.js";
import { foldName, quoted } from "../../support/text.js";
import { isFault } from "../cells/cell.js";
import { cellAt, type TraceColumn, type TraceTable } from "./table.js";

/** The agents or resources in a column. */
export interface Members {
  names: string[];
  /** Each row's member, from 0. */
  indices: number[];
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function sortKey(name: string): string {
  return foldName(name).replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}

/** Puts "team 2" before "Team 10", the same in every locale. */
export function byName(a: string, b: string): number {
  return compare(sortKey(a), sortKey(b)) || compare(a, b);
}

/** Names that look alike get the same key. Spreadsheets turn 007 into 7, and data frames turn 7 into 7.0. */
function likeness(name: string): string {
  return foldName(name).replace(/^0*(\d+?)(\.0+)?$/, "$1");
}

export function readMembers(table: TraceTable, column: TraceColumn, role: "agent" | "resource"): Members {
  const spellings = column.cells.map(String);
  const blank = spellings.indexOf("");
  if (blank >= 0) {
    throw new InputError(
      `${table.place(table.lines[blank])} has nothing in column ${quoted(column.name)}. ` +
        `Fill in its ${role}, or delete the row if it is a total.`,
    );
  }
  const { lookalikes } = table.options;
  const about = (name: string): string => cellAt(table, column, spellings.indexOf(name));
  const distinct = [...new Set(spellings)].map((name) => ({ name, key: sortKey(name) }));
  distinct.sort((a, b) => compare(a.key, b.key) || compare(a.name, b.name));
  const fault = distinct.find(({ name }) => isFault(name));
  if (fault) throw new InputError(`${about(fault.name)} is not a name. Correct the formula, and save again.`);
  const names: string[] = [];
  const byLikeness = new Map<string, number>();
  const indexOf = new Map<string, number>();
  for (const { name } of distinct) {
    const key = lookalikes === "keep" ? name : likeness(name);
    const twin = byLikeness.get(key);
    if (twin !== undefined && lookalikes !== "merge") {
      throw new InputError(
        `${about(name)} looks like ${about(names[twin])}. ` +
          `Give --lookalikes merge if they are one ${role}, or --lookalikes keep if they are two.`,
      );
    }
    const index = twin ?? names.push(name) - 1;
    byLikeness.set(key, index);
    indexOf.set(name, index);
  }
  if (names.length < distinct.length)
    table.notes.push(`Merged ${distinct.length} spellings into ${names.length} ${role}s.`);
  return { names, indices: spellings.map((name) => indexOf.get(name) ?? 0) };
}
