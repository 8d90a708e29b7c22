/** Follows the examples of Markdown pages in the working folder, and stops at the first that fails. */
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { missingPassage, type Step, stepsOf } from "./steps.js";

const TOOLS = fileURLToPath(new URL("../../node_modules", import.meta.url));
const TIMEOUT_MS = 600_000;
const BUILT = "built-example";
const COMPILE =
  '"$TOOLS/.bin/tsc" --ignoreConfig --strict --declaration --skipLibCheck --module nodenext --target es2022 ' +
  `--typeRoots "$TOOLS/@types" --types node --rootDir . --outDir ${BUILT}`;

const env = {
  ...process.env,
  TOOLS,
  PATH: resolve("node_modules/.bin") + delimiter + process.env.PATH,
  NO_COLOR: "1",
  // Otherwise npx would fetch a command that the page has not installed.
  npm_config_yes: "false",
};

/** What is wrong with a command's exit status or output, if anything. */
function faultOf(command: string, expected: number, shown: string[]): string | undefined {
  const { status, stdout, error } = spawnSync("bash", ["-eo", "pipefail", "-c", `exec 2>&1\n${command}`], {
    env,
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  if (error) return error.message;
  if (status !== expected) return `It exits with ${status}, not ${expected}. It prints:\n${stdout}`;
  const missing = missingPassage(shown, stdout);
  return missing && `The page shows:\n${missing}\n\nBut it prints:\n${stdout}`;
}

function follow(step: Step): string | undefined {
  if (step.kind === "command") return faultOf(step.text, step.status, step.shown);
  const { name, text, shown } = step;
  writeFileSync(name, text);
  if (!name.endsWith(".ts")) return undefined;
  // A test file needs a test runner, which is one of the page's commands.
  const run = name.endsWith(".test.ts") ? "" : `node ${BUILT}/${basename(name, ".ts")}.js`;
  const fault = faultOf(`${COMPILE} ${name}\n${run}`, 0, shown);
  rmSync(BUILT, { recursive: true, force: true });
  return fault;
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

for (const page of process.argv.slice(2)) {
  const steps = stepsOf(readFileSync(page, "utf8"));
  if (steps.length === 0) fail(`${page} has no examples.`);
  for (const step of steps) {
    const place = `${basename(page)}:${step.line}`;
    console.log(place, step.kind === "command" ? step.text : step.name);
    const fault = follow(step);
    if (fault) fail(`${place} fails. ${fault}`);
  }
}
