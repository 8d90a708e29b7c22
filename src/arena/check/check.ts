import { InputError, RunError } from "../../market/errors.js";
import { createArena } from "../container.js";
import type { Definition } from "../plugins/definition.js";
import type { Law } from "../plugins/fault.js";
import { loadPlugins, type PluginOptions } from "../plugins/load.js";
import { openPool } from "../work/pool.js";
import type { Outcome } from "./examine.js";
import { type Input, inputsFor } from "./inputs.js";
import { shrink } from "./shrink.js";

export interface Violation {
  law: Law;
  reason: string;
  input: Input;
}

export interface CheckResult {
  kind: Definition["kind"];
  name: string;
  /** How many inputs it was tried on, not counting those that it declined with an InputError. */
  inputs: number;
  declined: number;
  /** At most one for each law. */
  violations: Violation[];
}

export interface CheckSummary {
  version: 1;
  passed: boolean;
  results: CheckResult[];
}

/** Tries every plug-in and external against the laws, in a worker, so that a hang or a death is a finding too. */
export async function check(options: PluginOptions): Promise<CheckSummary> {
  const plugins = await loadPlugins(options);
  if (plugins.length === 0)
    throw new InputError("There is nothing to check. Give a plug-in file, or --external.");
  // A name that is taken would stop every other command.
  await createArena({ plugins: plugins.map(({ definition }) => definition) });
  const pool = openPool(options, 1);
  try {
    const results: CheckResult[] = [];
    for (const [plugin, { definition }] of plugins.entries())
      results.push(await checkDefinition(definition, (input) => pool.ask({ plugin, input }).catch(fatal)));
    return { version: 1, passed: results.every(({ violations }) => violations.length === 0), results };
  } finally {
    await pool.close();
  }
}

function fatal(error: unknown): Outcome {
  if (!(error instanceof RunError)) throw error;
  return { type: "broken", law: "answers", reason: error.message, costly: true };
}

export async function checkDefinition(
  { kind, name }: Definition,
  examine: (input: Input) => Promise<Outcome>,
): Promise<CheckResult> {
  const result: CheckResult = { kind, name, inputs: 0, declined: 0, violations: [] };
  let refusal = "";
  for (const input of inputsFor(kind)) {
    const outcome = await examine(input);
    if (outcome.type === "declined") {
      result.declined++;
      refusal = outcome.reason;
      continue;
    }
    result.inputs++;
    if (outcome.type === "kept") continue;
    const { law, costly } = outcome;
    let { reason } = outcome;
    if (!result.violations.some((known) => known.law === law)) {
      const failsAlike = async (candidate: Input): Promise<boolean> => {
        const again = await examine(candidate);
        if (again.type !== "broken" || again.law !== law) return false;
        reason = again.reason;
        return true;
      };
      const smallest = costly ? input : await shrink(input, failsAlike);
      result.violations.push({ law, reason, input: smallest });
    }
    if (costly) break;
  }
  if (result.inputs === 0)
    throw new InputError(`${name} declined every input, so it is unchecked: ${refusal}`);
  return result;
}
