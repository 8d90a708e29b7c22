import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { tabulate } from "../dist/ui/layout.js";

const REPEATS = 7;

/** Microseconds for one call of `act` on an item: the best of several passes, each lasting at least 100 ms. */
export async function microseconds<Item>(items: Item[], act: (item: Item) => unknown): Promise<number> {
  let best = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const start = performance.now();
    let calls = 0;
    do {
      for (const item of items) {
        const result = act(item);
        if (result instanceof Promise) await result;
      }
      calls += items.length;
    } while (performance.now() - start < 100);
    best = Math.min(best, (1000 * (performance.now() - start)) / calls);
  }
  return best;
}

export function printTable(...rows: (string | number)[][]): void {
  const cell = (value: string | number): string =>
    typeof value === "number" ? String(Number(value.toPrecision(3))) : value;
  console.log(
    `${tabulate(
      rows.map((row) => row.map(cell)),
      60,
    ).join("\n")}\n`,
  );
}

/** Of /proc/PID/stat. */
const MS_PER_TICK = 10;

/** On Linux: the CPU time of a process, or of all its children that have ended. */
export function cpuMs(pid: number | string = "self", whose: "own" | "children" = "own"): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  const [user, system] = fields.slice(whose === "own" ? 11 : 13);
  return (Number(user) + Number(system)) * MS_PER_TICK;
}

/** A path from this folder. */
export const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const MAIN = at("../dist/cli/main.js");
export const JITI = at("../node_modules/jiti/lib/jiti-cli.mjs");

/** The JSON that a whole program printed, and the CPU time of it and its workers. */
export interface Timed<Result> {
  seconds: number;
  result: Result;
}

function timeProgram<Result>(...words: string[]): Timed<Result> {
  const start = cpuMs("self", "children");
  const output = execFileSync(process.execPath, words, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
  });
  return { seconds: (cpuMs("self", "children") - start) / 1000, result: JSON.parse(output) };
}

export function timeCommand<Summary>(...words: string[]): Timed<Summary> {
  return timeCommandIn(at(".."), ...words);
}

/** The same command of another build, given the folder of its package. */
export function timeCommandIn<Summary>(folder: string, ...words: string[]): Timed<Summary> {
  return timeProgram(join(folder, "dist/cli/main.js"), ...words, "--jobs", "1", "--json");
}

export function timeBaseline(name: string, ...words: string[]): Timed<number> {
  return timeProgram(JITI, at(`baselines/${name}.ts`), ...words);
}
