import type { OneShot } from "../define.js";
import type { Models } from "../network/models.js";
import { drf } from "./drf.js";
import { exsNet } from "./exs-net.js";
import { maxMin } from "./max-min.js";
import { pa } from "./pa.js";
import { pf } from "./pf.js";
import { quota } from "./quota.js";

export function builtInOneShots(models: Models): OneShot[] {
  return [pf, pa, exsNet(models), maxMin, quota, drf];
}
