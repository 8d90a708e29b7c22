import type { OneShot, Sequential } from "./define.js";
import { maxMin } from "./one-shot/max-min.js";
import { pa } from "./one-shot/pa.js";
import { pf } from "./one-shot/pf.js";
import { even } from "./sequential/even.js";
import { independent } from "./sequential/independent.js";
import { sama } from "./sequential/sama.js";

export const builtInMechanisms: (OneShot | Sequential)[] = [pf, pa, maxMin, sama, independent, even];
