import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { decode } from "../../support/decode.js";
import { InputError } from "../../support/errors.js";
import { readBytes, startOf } from "../../support/files.js";
import { LIMITS } from "../../support/limits.js";
import { packageFile } from "../../support/package.js";
import { withoutPasswords } from "../../support/text.js";
import { within } from "../../support/validate.js";
import { isSacctJson } from "../../traces/formats/sacct-json.js";
import type { ScenarioDocument } from "../schema.js";
import { LoadedScenario, type RawScenario } from "./loaded.js";
import { parseYaml } from "./yaml.js";

const BUNDLED = packageFile("scenarios");
const SCENARIO_ENDINGS = [".yaml", ".yml", ".json"];

/** A scenario or trace file, a bundled scenario's name, a scenario as an object, or what `loadScenario` gave. */
export type ScenarioInput = string | ScenarioDocument | LoadedScenario;

export function bundledScenarios(): string[] {
  return readdirSync(BUNDLED)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"))
    .sort();
}

/** Reads a scenario file, a bundled scenario or a trace file, or takes a scenario as an object. */
export async function readScenario(input: ScenarioInput): Promise<RawScenario> {
  if (input instanceof LoadedScenario) return input.raw;
  if (typeof input !== "string")
    return { content: input, name: "scenario", folder: ".", locate: within("scenario") };
  if (bundledScenarios().includes(input)) return readYaml(join(BUNDLED, `${input}.yaml`), input);
  if (!existsSync(input)) {
    throw new InputError(
      `There is no file or bundled scenario named "${withoutPasswords(input)}". ` +
        `Give the path of a scenario or trace, or one of: ${bundledScenarios().join(", ")}.`,
    );
  }
  if (SCENARIO_ENDINGS.includes(extname(input).toLowerCase()) && !isSacctJson(startOf(input)))
    return readYaml(input, input);
  return {
    content: { version: 1, trace: { file: input } },
    name: stem(input),
    folder: ".",
    locate: within(input),
  };
}

export function stem(file: string): string {
  return basename(file).replace(/(?<=.)(\.[^.]+)?\.gz$|(?<=.)\.[^.]+$/, "");
}

async function readYaml(file: string, shownAs: string): Promise<RawScenario> {
  const bytes = await readBytes(file, shownAs, LIMITS.scenarioBytes, "Put the demands in a trace file.");
  const { text } = await decode(bytes, shownAs, "Save the file as UTF-8.");
  // Text pasted from a page has no-break spaces, which YAML does not take for spaces.
  const plain = text.normalize("NFC").replaceAll("\u00a0", " ");
  return { ...parseYaml(plain, shownAs), name: stem(file), folder: dirname(file) };
}
