import { existsSync } from "node:fs";
import { InputError } from "../../support/errors.js";
import { packageFile } from "../../support/package.js";
import type { BatchSolver } from "../define.js";
import type { Model } from "./model.js";
import type { NetworkSize } from "./tensors.js";

/** The ONNX models of a run, each opened once. onnxruntime is loaded only with the first. */
export class Models {
  private readonly opened = new Map<string, Promise<Model>>();

  /** `file` takes the place of the bundled models. */
  constructor(readonly file?: string) {}

  async solverFor(size: NetworkSize): Promise<BatchSolver> {
    const file = this.file ?? bundledModel(size);
    const { solverOf, triedModel } = await import("./solver.js");
    const key = `${size.agents}x${size.resources}`;
    const model = this.opened.get(key) ?? triedModel(file, size);
    this.opened.set(key, model);
    return solverOf(await model, size);
  }
}

export function modelName(agents: number, resources: number): string {
  return `exs-net-${agents}x${resources}.onnx`;
}

function bundledModel({ agents, resources }: NetworkSize): string {
  const name = modelName(agents, resources);
  const file = packageFile(`models/${name}`);
  if (existsSync(file)) return file;
  throw new InputError(
    `No ExS-Net model is bundled for a ${agents}x${resources} market (agents x resources). ` +
      `Make one with \`sama-arena train SCENARIO --out ${name}\`, then add \`--model ${name}\`.`,
  );
}
