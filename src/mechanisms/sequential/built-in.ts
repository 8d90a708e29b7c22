import type { Sequential } from "../define.js";
import { even } from "./even.js";
import { fairShare } from "./fair-share.js";
import { independent } from "./independent.js";
import { reserve } from "./reserve.js";
import { sama } from "./sama.js";

export const builtInSequentials: Sequential[] = [sama, independent, even, reserve, fairShare];
