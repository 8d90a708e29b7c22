import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { Scenario } from "../scenario/scenario.js";
import { InputError } from "../support/errors.js";
import { writeWhole } from "../support/files.js";
import { notify } from "../support/messages.js";
import { flagWords } from "../support/shell.js";
import type { Checkpoint } from "../training/train.js";
import { Interrupted, onInterrupt, readKillably } from "./exit.js";
import { JSON_FLAG, printJson, printLines } from "./print.js";
import { type TraceFlags, traceOverrides, withTraceFlags } from "./trace-flags.js";
import { collect, integer, positiveInteger, positiveNumber } from "./values.js";

interface TrainFlags extends TraceFlags {
  epsilon?: number;
  steps: number;
  mechanism?: string[];
  seed?: number;
  out?: string;
  json?: boolean;
}

export function addTrain(program: Command): void {
  const command = program
    .command("train")
    .description("train ExS-Net, and write it as an ONNX file")
    .argument(
      "<scenario...>",
      "a YAML or JSON file, a bundled scenario's name, or a trace; or several of one size",
    )
    .option("--epsilon <gain>", "the bound on mean exploitability (default: 2% of utility)", positiveNumber)
    .option("--steps <count>", "how long to train", positiveInteger, 2000)
    .option("--mechanism <name>", "sama:exs-net (default) or independent:exs-net (repeatable)", collect)
    .option("--seed <number>", "in place of the scenario's own", integer)
    .option("--out <file>", "where to write the model (default: exs-net-NxM.onnx)")
    .option(...JSON_FLAG);
  withTraceFlags(command).action(run);
}

async function run(inputs: string[], flags: TrainFlags): Promise<void> {
  const { modelName } = await import("../mechanisms/network/models.js");
  const { loadScenario } = await import("../scenario/load/load.js");
  const { progressLine, trainingTable } = await import("../ui/tables/train.js");
  const { MOST_ROUNDS } = await import("../training/setting.js");
  const { better, train } = await import("../training/train.js");
  const { checkOutputs, inputsOf } = await import("./outputs.js");
  const { epsilon, steps, mechanism: mechanisms, seed, out, json } = flags;
  const scenarios: Scenario[] = [];
  for (const input of inputs)
    scenarios.push(await readKillably(() => loadScenario(input, { seed, trace: traceOverrides(flags) })));
  const { agents, resources } = scenarios[0].names;
  const file = out ?? modelName(agents.length, resources.length);
  if (out === undefined && existsSync(file)) {
    throw new InputError(`${file} already exists. Add --out ${file} to replace it, or give another name.`);
  }
  checkOutputs([["the model", file]], await inputsOf(inputs));
  for (const { name, notes, rounds } of scenarios) {
    notes.forEach(notify);
    if (rounds > MOST_ROUNDS)
      notify(`For training, the ${rounds} rounds of ${name} are merged into ${MOST_ROUNDS}.`);
  }

  const stop = new AbortController();
  onInterrupt(() => stop.abort());
  const checkpoints: Checkpoint[] = [];
  for await (const checkpoint of train(scenarios, { epsilon, steps, mechanisms }, stop.signal)) {
    checkpoints.push(checkpoint);
    notify(progressLine(checkpoint, steps));
  }
  const best = checkpoints.reduce(better);
  writeWhole(file, best.model);
  if (json) printJson({ version: 1, file, step: best.step, epsilon: best.epsilon, results: best.scores });
  else printLines(trainingTable(best, file, inputs[0], flagWords(traceOverrides(flags))));
  if (stop.signal.aborted) throw new Interrupted();
}
