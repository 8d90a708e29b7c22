import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../../market/errors.js";
import type { Market } from "../../market/types.js";
import { defineOneShot, type OneShot } from "../define.js";

/** About a hundred times the rounding of float32. */
const FLOAT32_TOLERANCE = 1e-5;

/** ExS-Net (Zeng et al. 2024): a trained network, from the ONNX file `model` or else the bundled one that fits. */
export function exsNet(model?: string): OneShot {
  const network = defineOneShot(
    "exs-net",
    async (market) => {
      const file = model ?? bundledModel(market);
      const { networkSolver } = await import("../network/solver.js");
      return networkSolver(file, market);
    },
    {
      label: "ExS-Net",
      description: "A network trained for welfare under a bound on exploitability",
      tolerance: FLOAT32_TOLERANCE,
    },
  );
  return { ...network, isUntrusted: model !== undefined };
}

export function modelName(agents: number, resources: number): string {
  return `exs-net-${agents}x${resources}.onnx`;
}

function bundledModel({ agents, resources }: Market): string {
  const name = modelName(agents, resources);
  const file = fileURLToPath(new URL(`../../../models/${name}`, import.meta.url));
  if (existsSync(file)) return file;
  throw new InputError(
    `No ExS-Net model is bundled for a ${agents}x${resources} market (agents x resources). ` +
      `Make one with \`sama-arena train SCENARIO --out ${name}\`, then add \`--model ${name}\`.`,
  );
}
