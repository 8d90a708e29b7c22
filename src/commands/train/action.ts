import { existsSync } from "node:fs";
import { modelName } from "../../mechanisms/network/models.js";
import { loadScenario } from "../../scenario/load/load.js";
import type { Scenario } from "../../scenario/scenario.js";
import { InputError } from "../../support/errors.js";
import { writeWhole } from "../../support/files.js";
import { notify } from "../../support/messages.js";
import { flagWords } from "../../support/shell.js";
import { MOST_ROUNDS } from "../../training/setting.js";
import { better, type Checkpoint, train } from "../../training/train.js";
import { printJson, printLines } from "../../ui/print.js";
import { textOf } from "../../ui/text/text.js";
import type { Ending, Host } from "../base/command.js";
import { checkOutputs, inputsOf } from "../base/outputs.js";
import { type TraceFlags, traceOverrides } from "../shared/flags/trace.js";
import { progressLine, trainingDocument } from "./document.js";

interface TrainFlags extends TraceFlags {
  epsilon?: number;
  steps: number;
  mechanism?: string[];
  seed?: number;
  out?: string;
  json?: boolean;
}

/** Once interrupted, it still writes the best model so far. */
export async function trainModel(
  inputs: string[],
  flags: TrainFlags,
  host: Host,
): Promise<Ending | undefined> {
  const { epsilon, steps, mechanism: mechanisms, seed, out, json } = flags;
  const scenarios: Scenario[] = [];
  for (const input of inputs)
    scenarios.push(await host.read(() => loadScenario(input, { seed, trace: traceOverrides(flags) })));
  const { agents, resources } = scenarios[0].names;
  const file = out ?? modelName(agents.length, resources.length);
  if (out === undefined && existsSync(file)) {
    throw new InputError(`${file} already exists. Add --out ${file} to replace it, or give another name.`);
  }
  checkOutputs([["the model", file]], await host.read(() => inputsOf(inputs)));
  for (const { name, notes, rounds } of scenarios) {
    notes.forEach(notify);
    if (rounds > MOST_ROUNDS)
      notify(`For training, the ${rounds} rounds of ${name} are merged into ${MOST_ROUNDS}.`);
  }

  const stop = new AbortController();
  host.onInterrupt(() => stop.abort());
  const checkpoints: Checkpoint[] = [];
  for await (const checkpoint of train(scenarios, { epsilon, steps, mechanisms }, stop.signal)) {
    checkpoints.push(checkpoint);
    notify(progressLine(checkpoint, steps));
  }
  const best = checkpoints.reduce(better);
  writeWhole(file, best.model);
  if (json) printJson({ version: 1, file, step: best.step, epsilon: best.epsilon, results: best.scores });
  else printLines(textOf(trainingDocument(best, file, inputs[0], flagWords(traceOverrides(flags)))));
  return stop.signal.aborted ? "interrupted" : undefined;
}
