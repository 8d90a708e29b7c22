/** `npm run bench` runs every part, and `npm run bench -- solver search` only those. Each has a process to itself. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { at, JITI } from "./measure.js";

const PARTS = [
  "solver",
  "search",
  "audits",
  "prove",
  "guards",
  "intervals",
  "network",
  "commands",
  "traces",
  "queue",
  "redis",
  "memory",
];
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const part of parts) {
  console.log(`\n# ${part}`);
  if (spawnSync(process.execPath, [JITI, at(`${part}.ts`)], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
