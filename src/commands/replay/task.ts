import { z } from "zod";
import { DEFAULT_PROPERTY } from "../../properties/built-in.js";
import { type Replay, replayWitness } from "../../properties/replay.js";
import { type Witness, witnessSchema } from "../../properties/witness.js";
import { defineTask, type Runner, resultOf } from "../../runner/task.js";
import { gameUnit, onGame } from "../shared/units.js";

const replayUnit = gameUnit.extend({ task: z.literal("replay"), witness: witnessSchema });

interface ReplayEntry {
  type: "replay";
  replay: Replay;
}

export const replayTask = defineTask(
  replayUnit,
  onGame(
    async (game, { witness }): Promise<ReplayEntry[]> => [
      { type: "replay", replay: await replayWitness(DEFAULT_PROPERTY, game, witness) },
    ],
  ),
);

export async function replayOn(runner: Runner, witness: Witness): Promise<Replay> {
  const { mechanism, episode, lambda, lies } = witness;
  // A replay makes no search.
  const rules = { seed: 0, lambda, lies, method: "adaptive", trials: 0 } as const;
  const unit: z.infer<typeof replayUnit> = { task: "replay", mechanism, episode, rules, witness };
  return (await resultOf<ReplayEntry>(runner, unit))[0].replay;
}
