import { areEqual } from "../../market/market.js";
import type { Market } from "../../market/types.js";
import { InputError } from "../../support/errors.js";
import { FLOAT32_GAIN_TOLERANCE } from "../../support/tolerances.js";
import { type BatchSolver, defineOneShot, type OneShot } from "../define.js";
import type { Models } from "../network/models.js";

/** ExS-Net (Zeng et al. 2024): a trained network, run from an ONNX file. */
export function exsNet(models: Models): OneShot {
  const create = async (market: Market): Promise<BatchSolver> => {
    if (areEqual(market.weights)) return models.solverFor(market);
    throw new InputError(
      "exs-net cannot honour unequal weights, since its network has no input for them. Choose another mechanism, or leave the weights out.",
    );
  };
  const network = defineOneShot("exs-net", create, {
    label: "ExS-Net",
    description: "A network trained for welfare under a bound on exploitability",
    tolerance: FLOAT32_GAIN_TOLERANCE,
  });
  return { ...network, prepare: create, isUntrusted: models.file !== undefined };
}
