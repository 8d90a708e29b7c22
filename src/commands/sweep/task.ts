import { map } from "rxjs";
import { z } from "zod";
import { defineTask } from "../../runner/task.js";
import { performRun, runUnit } from "../run/task.js";

const pointUnit = runUnit.extend({ task: z.literal("sweep"), value: z.number() });
/** A run's unit, at one value of the parameter. */
export type PointUnit = z.infer<typeof pointUnit>;

export const sweepTask = defineTask(pointUnit, ({ value, ...unit }, registry) =>
  performRun(unit, registry).pipe(map((entries) => entries.map((entry) => ({ ...entry, value })))),
);
