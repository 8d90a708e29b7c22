import type { OneShot, Sequential } from "./define.js";
import { exsNet } from "./one-shot/exs-net.js";
import { maxMin } from "./one-shot/max-min.js";
import { pa } from "./one-shot/pa.js";
import { pf } from "./one-shot/pf.js";
import { even } from "./sequential/even.js";
import { independent } from "./sequential/independent.js";
import { reserve } from "./sequential/reserve.js";
import { sama } from "./sequential/sama.js";

export interface MechanismOptions {
  /** An ONNX file for `exs-net` to run, in place of the bundled models. */
  model?: string;
}

export function builtInMechanisms({ model }: MechanismOptions): (OneShot | Sequential)[] {
  return [pf, pa, exsNet(model), maxMin, sama, independent, even, reserve];
}
