import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { scratch } from "../support/cli.js";

const DEFINE = new URL("../../dist/mechanisms/define.js", import.meta.url).pathname;

const SOURCE = (folder) => `
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { defineOneShot } from ${JSON.stringify(DEFINE)};

const file = (name) => ${JSON.stringify(folder)} + "/" + name;
const isPast = (name, count) => existsSync(file(name)) && count > Number(readFileSync(file(name), "utf8"));

// An episode sets a plug-in up twice.
let starts = 0;

export const probe = defineOneShot("probe", async () => {
  if (process.send && starts++ % 2 === 0) {
    appendFileSync(file("tally"), process.ppid + "\\n");
    const count = readFileSync(file("tally"), "utf8").split("\\n").length - 1;
    if (isPast("fail", count)) throw new Error("out of order");
    while (isPast("hold", count)) await setTimeout(20);
  }
  return ({ demands, budget }) => demands.map((row) => row.map((x, m) => Math.min(x, budget[m] / demands.length)));
});
`;

/** A plug-in that counts the units begun with it, and that can be told to hang or fail after some of them. */
export function probe() {
  const file = scratch("probe.mjs");
  const beside = (name) => join(dirname(file), name);
  writeFileSync(file, SOURCE(dirname(file)));
  return {
    file,
    beside,
    /** One unit to an episode. */
    command: (episodes) => [
      ...["run", "paper-2x2-dense", "--mechanism", "even:probe", "--episodes", episodes],
      ...["--json", "--plugin", file, "--timeout", 600],
    ],
    /** For each unit begun, the process whose child took it. */
    begun: () => (existsSync(beside("tally")) ? linesIn(beside("tally")).map(Number) : []),
    after: (count, action) => writeFileSync(beside(action), String(count)),
    release: () => rmSync(beside("hold")),
    reset() {
      for (const name of ["tally", "hold", "fail"]) rmSync(beside(name), { force: true });
    },
  };
}

export const linesIn = (file) => readFileSync(file, "utf8").split("\n").slice(0, -1);

export const unitsIn = (log) =>
  (existsSync(log) ? linesIn(log) : [])
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === "done")
    .map(({ unit }) => unit)
    .sort((a, b) => a - b);

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 20 });
