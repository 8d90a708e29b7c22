import { bank } from "./bank.js";
import { bayesian } from "./bayesian.js";
import { bestResponse } from "./best-response.js";
import type { Strategy } from "./define.js";
import { frontLoad } from "./front-load.js";
import { greedy } from "./greedy.js";
import { learner } from "./learner.js";
import { lieLow } from "./lie-low.js";
import { maxDemand } from "./max-demand.js";
import { myopic } from "./myopic.js";
import { noisy } from "./noisy.js";
import { phantom } from "./phantom.js";
import { shade } from "./shade.js";
import { truthful } from "./truthful.js";

export const builtInStrategies: Strategy[] = [
  truthful,
  greedy,
  maxDemand,
  frontLoad,
  lieLow,
  phantom,
  noisy,
  shade,
  bank,
  bayesian,
  learner,
  myopic,
  bestResponse,
];
