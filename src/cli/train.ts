import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../market/errors.js";
import type { Checkpoint } from "../training/train.js";
import { count, figure, percent } from "../ui/format.js";
import { plain } from "../ui/plain.js";
import { Interrupted } from "./exit.js";
import { printJson, printLines } from "./print.js";
import { type TraceFlags, traceOverrides, withTraceFlags } from "./trace-flags.js";
import { integer, positiveInteger, positiveNumber } from "./values.js";

interface TrainFlags extends TraceFlags {
  epsilon?: number;
  steps: number;
  seed?: number;
  out?: string;
  json?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

export function addTrain(program: Command): void {
  const command = program
    .command("train")
    .description("train ExS-Net for a scenario, and write it as an ONNX file")
    .argument("<scenario>", "a YAML or JSON file, a bundled scenario's name, or a trace")
    .option("--epsilon <gain>", "the bound on mean exploitability (default: 2% of utility)", positiveNumber)
    .option("--steps <count>", "how long to train", positiveInteger, 2000)
    .option("--seed <number>", "in place of the scenario's own", integer)
    .option("--out <file>", "where to write the model (default: exs-net-NxM.onnx)")
    .option("--json", "print the result as one JSON object");
  withTraceFlags(command).action(run);
}

async function run(input: string, flags: TrainFlags): Promise<void> {
  const { checkWritable, writeWhole } = await import("../arena/work/files.js");
  const { modelName } = await import("../mechanisms/one-shot/exs-net.js");
  const { loadScenario } = await import("../scenario/load.js");
  const { better, train } = await import("../training/train.js");
  const scenario = await loadScenario(input, { seed: flags.seed, trace: traceOverrides(flags) });
  const { agents, resources } = scenario.names;
  const file = flags.out ?? modelName(agents.length, resources.length);
  if (flags.out === undefined && existsSync(file)) {
    throw new InputError(`${file} already exists. Add --out ${file} to replace it, or give another name.`);
  }
  checkWritable(file);
  for (const note of scenario.notes) say(note);

  const stop = new AbortController();
  for (const signal of SIGNALS) process.once(signal, () => stop.abort());
  const checkpoints: Checkpoint[] = [];
  for await (const checkpoint of train(scenario, flags, stop.signal)) {
    checkpoints.push(checkpoint);
    say(progress(checkpoint, flags.steps));
  }
  const { model, multipliers, ...best } = checkpoints.reduce(better);
  writeWhole(file, model);
  if (flags.json) printJson({ version: 1, scenario: scenario.name, seed: scenario.seed, file, ...best });
  else {
    const place = best.exploitability <= best.epsilon ? "within" : "which is still above";
    printLines([
      `Wrote ${file}, the best model so far, from step ${count(best.step)}.`,
      `Under SAMA it has ${percent(best.welfare)} of the NSW of PF.`,
      `The trainer's attack gains ${figure(best.exploitability)}, ${place} ε = ${best.epsilon}. An audit finds more:`,
      `  sama-arena audit ${input} --mechanism sama:exs-net --model ${file}`,
    ]);
  }
  if (stop.signal.aborted) throw new Interrupted();
}

function progress(
  { step, welfare, exploitability, epsilon, multipliers }: Checkpoint,
  steps: number,
): string {
  const range = [Math.min(...multipliers), Math.max(...multipliers)].map((value) => figure(value, 2));
  return [
    `${String(step).padStart(String(steps).length)}/${steps}`,
    `NSW ${percent(welfare).padStart(4)} of PF`,
    `exploitability ${figure(exploitability).padEnd(7)} (ε ${epsilon})`,
    `γ ${range.join(" to ")}`,
  ].join("  ");
}

function say(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}
