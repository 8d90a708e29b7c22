import { readFile } from "node:fs/promises";
import { z } from "zod";
import { InputError, messageOf } from "../../market/errors.js";
import { isPerRound } from "../../market/market.js";
import type { Episode, Lie, LieBounds, Names } from "../../market/types.js";
import type { Shape } from "../../scenario/limits.js";
import { amount, episode, lie, lieBounds, matrix, names } from "../../scenario/saved.js";
import { checkShape } from "../../scenario/shapes.js";
import { validate, within } from "../../scenario/validate.js";

/** A lie that pays, with all that is needed to play it again. */
export interface Witness {
  version: 1;
  sentence: string;
  mechanism: string;
  agent: number;
  truthful: number;
  gain: number;
  /** The utility that the other agents lose to this lie. Older witnesses lack it. */
  costToOthers?: number;
  lie: Lie;
  /** The liar's bundles, indexed `[round][resource]`. They are for reading: a replay works them out anew. */
  received: { truth: number[][]; lie: number[][] };
  lies: LieBounds;
  lambda: number;
  names: Names;
  episode: Episode;
}

const witnessSchema: z.ZodType<Witness> = z.object({
  version: z.literal(1, { error: "must be 1, the only witness format that this release reads" }),
  sentence: z.string({ error: "must be text" }),
  mechanism: z.string(),
  agent: z.int().min(0),
  truthful: amount,
  gain: amount,
  costToOthers: z.number().optional(),
  lie,
  received: z.object({ truth: matrix, lie: matrix }),
  lies: lieBounds,
  lambda: amount,
  names,
  episode,
});

export async function readWitness(file: string): Promise<Witness> {
  const content: unknown = await readFile(file, "utf8")
    .then((text) => JSON.parse(text.replace(/^\uFEFF/, "")))
    .catch((error: unknown) => {
      throw new InputError(
        `${file} cannot be read as a witness (${messageOf(error)}). Give a file from audit --witness.`,
      );
    });
  const locate = within(file);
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
  check("lie.valuations", witness.lie.valuations, "resources");
  check("lie.demands", witness.lie.demands, "rounds", "resources");
  check("names.agents", witness.names.agents, "agents");
  check("names.resources", witness.names.resources, "resources");
  for (const [key, cells] of Object.entries(forecast ?? {})) {
    const outer: (keyof Shape)[] = isPerRound(cells) ? ["rounds"] : [];
    check(`episode.forecast.${key}`, cells, ...outer, "agents", "resources");
  }
  if (witness.agent >= shape.agents) {
    throw new InputError(`${locate(["agent"])} is not one of the ${shape.agents} agents. Count them from 0.`);
  }
  return witness;
}
