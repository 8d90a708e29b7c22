import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const at = (name) => fileURLToPath(new URL(`../fixtures/logs/${name}`, import.meta.url));

export const logPath = (name) => at(`${name}.jsonl`);
export const COMMANDS = ["run", "audit", "tournament", "sweep", "reproduce"];

const scenario = JSON.parse(readFileSync(at("scenario.json"), "utf8"));
export const [AGENT] = scenario.agents;
export const [RESOURCE] = scenario.resources;

/** The command, settings and summary of a saved log, for the test to change as it likes. */
export function saved(name) {
  const lines = readFileSync(logPath(name), "utf8").trimEnd().split("\n");
  const { command, settings } = JSON.parse(lines[0]);
  return { command, settings, summary: JSON.parse(lines.at(-1)).summary };
}
