/** Reads `slurm.conf`, or the output of `scontrol show config`. */
import { InputError } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { SlurmSetting } from "./settings.js";

/** A line such as `NodeName=n[1-8] CPUs=16`. Its keys are in lower case. */
export interface ConfigRecord {
  fields: Map<string, string>;
  place: string;
}

export interface SlurmConfig {
  settings: SlurmSetting[];
  nodes: ConfigRecord[];
  partitions: ConfigRecord[];
  /** The other files that it takes in. They are not read, since they are seldom where this copy is. */
  includes: string[];
}

const PAIR = /([\w[\]]+)\s*[+]?=\s*("[^"]*"|(?:(?![\w[\]]+\s+=)\S)*)\s*/gy;

export function parseConfig(text: string, file: string): SlurmConfig {
  const config: SlurmConfig = { settings: [], nodes: [], partitions: [], includes: [] };
  const isShown = /^\s*(Configuration data as of|SLURM_VERSION\s+=|BOOT_TIME\s+=)/m.test(text);
  for (const [line, number] of linesOf(text)) {
    const place = `${file}:${number}`;
    if (isShown) {
      // A value may have spaces in it, and some lines are only headings.
      const [, key, value] = /^(\S+)\s*=\s*(.*)$/.exec(line) ?? [];
      if (key) config.settings.push({ key, value: value === "(null)" ? "" : value, place });
    } else if (/^include\s/i.test(line)) config.includes.push(line.replace(/^\w+\s+/, ""));
    else addPairs(config, line, place);
  }
  if (config.settings.length + config.nodes.length === 0)
    throw new InputError(`${file} has no settings. Give slurm.conf, or the output of scontrol show config.`);
  return config;
}

function addPairs(config: SlurmConfig, line: string, place: string): void {
  const matches = [...line.matchAll(PAIR)];
  if (matches.map(([whole]) => whole).join("") !== line)
    throw new InputError(
      `${place}: ${quoted(line)} is not a setting. Write KEY=VALUE, with no space in the value, or start the line with #.`,
    );
  const pairs = matches.map(([, key, value]) => ({ key, value: value.replace(/^"(.*)"$/, "$1"), place }));
  const record = { fields: new Map(pairs.map(({ key, value }) => [key.toLowerCase(), value])), place };
  const kind = pairs[0].key.toLowerCase();
  if (kind === "nodename") config.nodes.push(record);
  else if (kind === "partitionname") config.partitions.push(record);
  else config.settings.push(...pairs);
}

/** Without comments and blank lines. A backslash at the end of a line joins the next to it. */
function* linesOf(text: string): Generator<[line: string, number: number]> {
  let begun: [string, number] | undefined;
  for (const [index, written] of `${text}\n`.split("\n").entries()) {
    const [start, number] = begun ?? ["", index + 1];
    const line = (start + written.replace(/(?<!\\)#.*/, "")).trim();
    begun = line.endsWith("\\") ? [line.slice(0, -1), number] : undefined;
    if (!begun && line !== "") yield [line, number];
  }
}
