import type { Sequential } from "../define.js";
import { even } from "./even.js";
import { independent } from "./independent.js";
import { reserve } from "./reserve.js";
import { sama } from "./sama.js";

export const builtInSequentials: Sequential[] = [sama, independent, even, reserve];
