import { bestResponse } from "./best-response.js";
import type { Strategy } from "./define.js";
import { greedy } from "./greedy.js";
import { truthful } from "./truthful.js";

export const builtInStrategies: Strategy[] = [truthful, greedy, bestResponse];
