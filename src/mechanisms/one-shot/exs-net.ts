import type { Market } from "../../market/types.js";
import { FLOAT32_GAIN_TOLERANCE } from "../../support/tolerances.js";
import { type BatchSolver, defineOneShot, type OneShot } from "../define.js";
import type { Models } from "../network/models.js";

/** ExS-Net (Zeng et al. 2024): a trained network, run from an ONNX file. */
export function exsNet(models: Models): OneShot {
  const create = (market: Market): Promise<BatchSolver> => models.solverFor(market);
  const network = defineOneShot("exs-net", create, {
    label: "ExS-Net",
    description: "A network trained for welfare under a bound on exploitability",
    tolerance: FLOAT32_GAIN_TOLERANCE,
  });
  return { ...network, prepare: create, isUntrusted: models.file !== undefined };
}
