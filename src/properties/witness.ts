import { readFile } from "node:fs/promises";
import { z } from "zod";
import { isPerRound, liarsOf } from "../market/market.js";
import {
  amount,
  episodeSchema,
  lieBoundsSchema,
  matrix,
  namesSchema,
  reportSchema,
} from "../market/types.js";
import { checkShape } from "../scenario/shapes.js";
import { InputError, messageOf } from "../support/errors.js";
import type { Shape } from "../support/limits.js";
import { whole } from "../support/schemas.js";
import { type Locate, validate } from "../support/validate.js";

export const witnessSchema = z.object({
  version: z.literal(1, {
    error: "must be 1 for the witness of a market. A later format needs a later release",
  }),
  /** The lie and its gain, in words. */
  sentence: z.string({ error: "must be text" }),
  mechanism: z.string(),
  /** The liar, counted from 0. */
  agent: whole,
  /** If several lie together: all of them, in rising order. The figures below are then of their joint report. */
  coalition: z.array(whole).min(2).optional(),
  /** The liar's utility from the truth, and what the lie adds to it. */
  truthful: amount,
  gain: amount,
  /** The utility that the other agents lose to this lie. Older witnesses lack it. */
  costToOthers: z.number().optional(),
  lie: reportSchema,
  /** The liar's bundles, indexed `[round][resource]`. They are for reading: a replay works them out anew. */
  received: z.object({ truth: matrix, lie: matrix }),
  lies: lieBoundsSchema,
  lambda: amount,
  names: namesSchema,
  episode: episodeSchema,
});
/** A lie that pays, with all that is needed to play it again. */
export interface Witness extends z.infer<typeof witnessSchema> {}

/** The JSON of a witness of any kind, not yet checked. */
export function readWitness(file: string): Promise<unknown> {
  return readFile(file, "utf8")
    .then((text) => JSON.parse(text.replace(/^\uFEFF/, "")))
    .catch((error: unknown) => {
      throw new InputError(
        `${file} cannot be read as a witness (${messageOf(error)}). Give a file from audit --witness.`,
      );
    });
}

export function parseWitness(content: unknown, locate: Locate): Witness {
  const witness = validate(witnessSchema, content, locate);
  const { instance, forecast } = witness.episode;
  const shape = {
    rounds: instance.demands.length,
    agents: instance.valuations.length,
    resources: instance.budget.length,
  };
  const check = (path: string, value: unknown, ...axes: (keyof Shape)[]): void =>
    checkShape(value, axes, shape, path.split("."), locate);
  check("episode.instance.valuations", instance.valuations, "agents", "resources");
  check("episode.instance.demands", instance.demands, "rounds", "agents", "resources");
  check("episode.expectedValuations", witness.episode.expectedValuations, "agents", "resources");
  check("episode.instance.capacity", instance.capacity, "rounds", "resources");
  check("episode.instance.weights", instance.weights, "agents");
  const liars = liarsOf(witness);
  const joint = { ...shape, resources: liars.length * shape.resources };
  checkShape(witness.lie.valuations, ["resources"], joint, ["lie", "valuations"], locate);
  const schedules = {
    "lie.demands": witness.lie.demands,
    "received.truth": witness.received.truth,
    "received.lie": witness.received.lie,
  };
  for (const [path, rows] of Object.entries(schedules))
    checkShape(rows, ["rounds", "resources"], joint, path.split("."), locate);
  if (liars[0] !== witness.agent || liars.some((agent, k) => agent <= liars[k - 1]))
    throw new InputError(`${locate(["coalition"])} must start with the agent, and rise. Put it in order.`);
  check("names.agents", witness.names.agents, "agents");
  check("names.resources", witness.names.resources, "resources");
  for (const [key, cells] of Object.entries(forecast ?? {})) {
    const outer: (keyof Shape)[] = isPerRound(cells) ? ["rounds"] : [];
    check(`episode.forecast.${key}`, cells, ...outer, "agents", "resources");
  }
  if (liars.some((agent) => agent >= shape.agents)) {
    throw new InputError(
      `${locate([witness.coalition ? "coalition" : "agent"])} is not one of the ${shape.agents} agents. Count them from 0.`,
    );
  }
  return witness;
}
