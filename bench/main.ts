/** `npm run bench` runs every part, and `npm run bench -- solver search` only those. Each has a process to itself. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const PARTS = [
  "solver",
  "search",
  "audits",
  "prove",
  "intervals",
  "network",
  "commands",
  "traces",
  "queue",
  "memory",
];
const JITI = fileURLToPath(new URL("../node_modules/jiti/lib/jiti-cli.mjs", import.meta.url));
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const part of parts) {
  console.log(`\n# ${part}`);
  const script = fileURLToPath(new URL(`${part}.ts`, import.meta.url));
  if (spawnSync(process.execPath, [JITI, script], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
