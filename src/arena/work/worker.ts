import { InputError, messageOf } from "../../market/errors.js";
import { type Arena, createArena, type Extensions } from "../container.js";
import { type Entry, perform, type Unit } from "./tasks.js";

export interface Request {
  unit: Unit;
  extensions: Extensions;
}

/** Errors lose their class between processes, so a failure travels as data. */
export type Reply = { entries: Entry[] } | { failure: string; isInput: boolean };

let arena: Promise<Arena> | undefined;

// A terminal sends Ctrl-C to the whole process group. The parent decides what it means.
process.on("SIGINT", () => {});
process.on("disconnect", () => process.exit());

export default async function serve({ unit, extensions }: Request): Promise<Reply> {
  try {
    arena ??= createArena(extensions);
    return { entries: await perform(unit, await arena) };
  } catch (error) {
    return { failure: messageOf(error), isInput: error instanceof InputError };
  }
}
