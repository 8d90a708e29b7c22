import { readFileSync } from "node:fs";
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
