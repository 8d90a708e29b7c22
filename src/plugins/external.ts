import type { Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import {
  type BatchStep,
  defineMechanism,
  defineOneShot,
  type ExactTraits,
  type OneShot,
  type WholeMechanism,
} from "../mechanisms/define.js";
import { type Matrix, sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { parseTuned, type Tuning } from "../support/settings.js";
import { wrongAnswer } from "./answers.js";
import { ExternalProgram } from "./program.js";
import { whenOverdue } from "./supervisor.js";

/** Room in a reply for the memory of one round, in numbers for each agent and resource. */
const MEMORY_PER_CELL = 1000;

/**
 * A mechanism that is another program, which reads and writes JSON Lines. With a plain name it is a one-shot mechanism,
 * and speaks protocol 1. With brackets, as in `mine()` or `mine(alpha=0.5)`, it is a whole mechanism with those
 * settings, and speaks protocol 2.
 */
export function defineExternal(
  name: `${string}(${string})`,
  command: string,
  traits?: Partial<ExactTraits>,
): WholeMechanism;
export function defineExternal(name: string, command: string, traits?: Partial<ExactTraits>): OneShot;
export function defineExternal(
  text: string,
  command: string,
  traits: Partial<ExactTraits> = {},
): OneShot | WholeMechanism {
  const { name, settings } = parseTuned(text);
  if (typeof command !== "string" || command.trim() === "")
    throw new InputError(`External ${name} needs a command, such as "python3 mechanism.py".`);
  const ask = askerOf(name, command);
  if (!settings) {
    const solveAll = async (problems: Problem[]): Promise<Matrix[]> =>
      (await ask(1, { problems }, sum(problems.map(({ demands, budget }) => demands.length * budget.length))))
        .allocations;
    return defineOneShot(name, () => ({ solveAll }), { description: command, ...traits });
  }
  const create = (
    { agents, resources, rounds: horizon, budget, weights, utility }: Market,
    settings: Tuning,
  ): BatchStep => ({
    async playAll(rounds) {
      const market = { agents, resources, rounds: horizon, budget, weights, utility };
      const numbers = rounds.length * agents * resources * (1 + MEMORY_PER_CELL);
      const { allocations, memories } = await ask(2, { market, settings, rounds }, numbers);
      if (memories !== undefined && memories?.length !== rounds.length)
        throw wrongAnswer(
          name,
          memories,
          `"memories" to be a list of ${rounds.length}, with one for each round`,
        );
      for (const [k, memory] of memories?.entries() ?? []) rounds[k].memory = memory;
      return allocations;
    },
  });
  return defineMechanism(name, create, { description: command, settings, ...traits });
}

/** Starts the program when it is needed, and sends it one request at a time. */
function askerOf(name: string, command: string): ExternalProgram["ask"] {
  let program: ExternalProgram | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  return (...request) => {
    whenOverdue(() => {
      program?.fail("was stopped");
      return "See too that it flushes its output after each line";
    });
    const answer = queue.then(() => {
      if (!program || program.isStopped) program = new ExternalProgram(name, command);
      return program.ask(...request);
    });
    queue = answer.catch(() => {});
    return answer;
  };
}
