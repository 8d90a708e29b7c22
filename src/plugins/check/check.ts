import { z } from "zod";
import { Shrinker } from "../../properties/shrinker.js";
import { defineTask, type Runner, resultOf, type Task, type Unit } from "../../runner/task.js";
import { InputError, RunError } from "../../support/errors.js";
import { type Definition, isForQueue } from "../definition.js";
import type { Law } from "../fault.js";
import type { Plugin } from "../load.js";
import { type Examination, examine } from "./examine.js";
import { type Input, inputSchema, inputsFor } from "./inputs.js";
import { simplerInputs } from "./simpler-inputs.js";

/** Bounds the time that shrinking an input can take with a slow plug-in. */
const MOST_TRIES = 500;

/** A broken law, with a small input that breaks it. */
export interface Violation {
  law: Law;
  reason: string;
  input: Input;
}

/** What `check` found of one definition. */
export interface CheckResult {
  kind: Definition["kind"];
  name: string;
  /** How many inputs it was tried on, not counting those that it declined with an InputError. */
  inputs: number;
  declined: number;
  /** At most one for each law. */
  violations: Violation[];
}

/** What `check` gives, and `check --json` prints. */
export interface CheckSummary {
  version: 1;
  passed: boolean;
  results: CheckResult[];
}

/** Tries every plug-in and external against the laws. In a worker, a hang or a crash is a finding too. */
export async function checkPlugins(plugins: Plugin[], runner: Runner): Promise<CheckSummary> {
  if (plugins.length > 0 && plugins.every(({ definition }) => isForQueue(definition)))
    throw new InputError(
      "Schedulers and attacks are checked as they are played. Run: sama-arena queue --plugin FILE",
    );
  if (plugins.length === 0)
    throw new InputError("There is nothing to check. Give a plug-in file, or --external.");
  const results: CheckResult[] = [];
  for (const [plugin, { definition }] of plugins.entries()) {
    if (isForQueue(definition)) continue;
    const examine = (input: Input): Promise<Examination> =>
      resultOf<Examination>(runner, { task: "check", plugin, input } as Unit).then(
        ([outcome]) => outcome,
        fatal,
      );
    results.push(await checkDefinition(definition, examine));
  }
  return { version: 1, passed: results.every(({ violations }) => violations.length === 0), results };
}

export function checkTask(plugins: Plugin[]): Task {
  const unit = z.object({ task: z.literal("check"), plugin: z.int(), input: inputSchema });
  return defineTask(unit, async ({ plugin, input }) => [await examine(plugins[plugin], input)]);
}

function fatal(error: unknown): Examination {
  if (!(error instanceof RunError)) throw error;
  return { type: "broken", law: "answers", reason: error.message, costly: true };
}

export async function checkDefinition(
  { kind, name }: Definition,
  examine: (input: Input) => Promise<Examination>,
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
      const shrinker = new Shrinker(input, { confirm: failsAlike }, costly ? 0 : MOST_TRIES);
      while (await shrinker.offer(simplerInputs(shrinker.current)));
      result.violations.push({ law, reason, input: shrinker.current });
    }
    if (costly) break;
  }
  if (result.inputs === 0)
    throw new InputError(`${name} declined every input, so it is unchecked: ${refusal}`);
  return result;
}
