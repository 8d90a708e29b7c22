import { z } from "zod";
import { messageOf } from "../../../market/errors.js";
import * as saved from "../../../scenario/saved.js";
import { quoted } from "../../../scenario/wording.js";
import { fromExactJson } from "../exact-json.js";
import type { Unit } from "../tasks.js";

const count = z.int().nonnegative();
const episode = saved.episode.refine(
  ({ instance: { budget, valuations, demands } }) =>
    [valuations, ...demands].every(
      (rows) => rows.length === valuations.length && rows.every((row) => row.length === budget.length),
    ),
  { path: ["instance"], error: "its arrays differ in size" },
);
const seats = z.array(z.object({ name: z.string(), settings: z.record(z.string(), z.number()) }));
const rules = z.object({
  seed: z.number(),
  lambda: z.number(),
  lies: saved.lieBounds,
  method: z.string(),
  trials: count,
});
const source = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("generated"), distribution: z.object({}) }),
  z.object({ kind: z.literal("listed"), episodes: z.array(episode) }),
]);

const game = z.object({ mechanism: z.string(), rules });
const run = game.extend({ episodes: z.array(episode).min(1), seats, searched: count });
const audit = game.extend({ episode, searched: count });
const witness = game.extend({
  names: saved.names,
  lead: z.object({ episode, agent: count, lie: saved.lie }),
  above: z.number(),
});

/** What each task's unit must have. The task itself refuses names that it does not know. */
const SHAPES: Record<string, z.ZodType> = {
  run,
  audit,
  hunt: game.extend({
    episode,
    agent: count,
    ranges: z.object({ valuations: z.array(saved.ranges), demands: z.array(saved.ranges) }),
  }),
  witness,
  tournament: game.extend({
    episode,
    strategies: seats,
    tested: z.object({ amongTruthful: count, amongLiars: count }),
  }),
  sweep: run.extend({ value: z.number() }),
  "paper-welfare": z.object({
    scenario: z.object({ names: saved.names, source, mechanisms: z.array(z.string()) }),
    rules,
    first: count,
    count,
  }),
  "paper-lies": audit,
  "paper-witness": witness,
} satisfies Record<Unit["task"], z.ZodType>;

/** The unit in a text from the queue. */
export function unitOf(text: string): Unit {
  try {
    const unit = fromExactJson(text);
    const { task } = z.object({ task: z.string() }).parse(unit);
    if (!Object.hasOwn(SHAPES, task)) throw new Error(`there is no task named ${quoted(task)}`);
    SHAPES[task].parse(unit);
    return unit as Unit;
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const fault = issue ? `${["unit", ...issue.path].join(".")}: ${issue.message}` : messageOf(error);
    throw new Error(`A queued unit was refused: ${fault}.`);
  }
}
