import type { OneShot } from "../define.js";
import type { Models } from "../network/models.js";
import { exsNet } from "./exs-net.js";
import { maxMin } from "./max-min.js";
import { pa } from "./pa.js";
import { pf } from "./pf.js";

export function builtInOneShots(models: Models): OneShot[] {
  return [pf, pa, exsNet(models), maxMin];
}
