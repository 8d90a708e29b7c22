import type { Instance } from "../../../market/types.js";
import type { Matrix } from "../../../support/arrays.js";
import type { Schedule } from "../../model/algebra.js";
import type { Linear } from "../program/linear.js";
import type { Program } from "../program/program.js";

/** What the supplier was told in an episode, and what the arena then handed out. */
interface SampledPlay {
  reports: Instance;
  allocations: Matrix[];
}

/** One instance, really played twice: with the truth, and with a lie. */
export type Sample = Record<"truth" | "lie", SampledPlay>;

export type LinearSchedule = Schedule<Linear>;

export type MarketProgram = Program<Sample>;
