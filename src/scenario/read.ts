import { existsSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isNode, LineCounter, parseDocument } from "yaml";
import { InputError, messageOf } from "../market/errors.js";
import type { ScenarioDocument } from "./schema.js";
import { type Locate, pathText, within } from "./validate.js";

const BUNDLED = fileURLToPath(new URL("../../scenarios/", import.meta.url));
const SCENARIO_ENDINGS = [".yaml", ".yml", ".json"];

/** A scenario before it is checked, and where it came from. */
export interface Draft {
  content: unknown;
  /** The name to use if it gives none. */
  name: string;
  /** What its paths are relative to. */
  folder: string;
  locate: Locate;
}

export function bundledScenarios(): string[] {
  return readdirSync(BUNDLED)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"))
    .sort();
}

/** Reads a scenario file, a bundled scenario or a trace file, or takes a scenario as an object. */
export async function readDraft(input: string | ScenarioDocument): Promise<Draft> {
  if (typeof input !== "string")
    return { content: input, name: "scenario", folder: ".", locate: within("scenario") };
  if (bundledScenarios().includes(input)) return readYaml(join(BUNDLED, `${input}.yaml`), input);
  if (!existsSync(input)) {
    throw new InputError(
      `There is no file or bundled scenario named "${input}". ` +
        `Give the path of a scenario or trace, or one of: ${bundledScenarios().join(", ")}.`,
    );
  }
  if (SCENARIO_ENDINGS.includes(extname(input).toLowerCase())) return readYaml(input, input);
  return {
    content: { version: 1, trace: { file: input } },
    name: stem(input),
    folder: ".",
    locate: within(input),
  };
}

function stem(file: string): string {
  return basename(file, extname(file));
}

/** JSON is read as the YAML that it also is, which gives its errors lines too. */
async function readYaml(file: string, shownAs: string): Promise<Draft> {
  const text = await readFile(file, "utf8").catch((error: unknown) => {
    throw new InputError(
      `${shownAs} cannot be read (${messageOf(error)}). Check the path and its permissions.`,
    );
  });
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const lineAt = (offset: number): string => `${shownAs}:${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error)
    throw new InputError(`${lineAt(error.pos[0])}: ${error.message}. Correct the syntax on that line.`);
  const locate: Locate = (path) => {
    const node = path.map((_, cut) => document.getIn(path.slice(0, path.length - cut), true)).find(isNode);
    const place = node?.range ? lineAt(node.range[0]) : shownAs;
    return path.length > 0 ? `${place}: ${pathText(path)}` : place;
  };
  return { content: document.toJS(), name: stem(file), folder: dirname(file), locate };
}
