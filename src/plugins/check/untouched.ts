import type { Strategy } from "../../agents/define.js";
import type { OneShot, Sequential, WholeMechanism } from "../../mechanisms/define.js";
import type { Definition } from "../definition.js";
import { Fault } from "../fault.js";

/** Calls `act`, and then throws if any field of `given` is not as it was. */
type Sealed = <T>(given: object, act: () => T) => T;

/** The same definition, but it fails if it changes what it is given. Inside the guard, it sees the guard's copies. */
export function forbidChanges(definition: Definition): Definition {
  const sealed: Sealed = (given, act) => {
    const textOf = (key: string): string => JSON.stringify(Reflect.get(given, key));
    const before = Object.keys(given).flatMap((key) => (key === "memory" ? [] : [[key, textOf(key)]]));
    const verify = <T>(result: T): T => {
      const changed = before.find(([key, text]) => textOf(key) !== text);
      if (!changed) return result;
      throw new Fault("untouched", `${definition.name} changed the ${changed[0]} that it was given`);
    };
    const result = act();
    return result instanceof Promise ? (result.then(verify) as typeof result) : verify(result);
  };
  if (definition.kind === "one-shot") return sealOneShot(definition, sealed);
  if (definition.kind === "sequential") return sealSequential(definition, sealed);
  if (definition.kind === "mechanism") return sealWholeMechanism(definition, sealed);
  return sealStrategy(definition, sealed);
}

// What is malformed is passed on as it is, for the guard to describe.

function sealOneShot(oneShot: OneShot, sealed: Sealed): OneShot {
  return {
    ...oneShot,
    async create(market, settings) {
      const solver = await sealed(market, () => oneShot.create(market, settings));
      if (typeof solver === "function")
        return (problem) => sealed({ market }, () => sealed(problem, () => solver(problem)));
      if (typeof solver?.solveAll !== "function") return solver;
      return { solveAll: (problems) => sealed({ market, problems }, () => solver.solveAll(problems)) };
    },
  };
}

function sealSequential(sequential: Sequential, sealed: Sealed): Sequential {
  return {
    ...sequential,
    create(market, settings) {
      const rule = sealed(market, () => sequential.create(market, settings));
      if (typeof rule?.pose !== "function") return rule;
      const { pose, settle } = rule;
      return {
        pose: (round) => sealed({ market }, () => sealed(round, () => pose.call(rule, round))),
        settle:
          typeof settle === "function"
            ? (round, answer) =>
                sealed({ market }, () => sealed(round, () => settle.call(rule, round, answer)))
            : settle,
      };
    },
  };
}

function sealWholeMechanism(whole: WholeMechanism, sealed: Sealed): WholeMechanism {
  return {
    ...whole,
    async create(market, settings) {
      const step = await sealed(market, () => whole.create(market, settings));
      if (typeof step === "function")
        return (round) => sealed({ market }, () => sealed(round, () => step(round)));
      if (typeof step?.playAll !== "function") return step;
      return { playAll: (rounds) => sealed({ market }, () => sealed(rounds[0], () => step.playAll(rounds))) };
    },
  };
}

function sealStrategy(strategy: Strategy, sealed: Sealed): Strategy {
  const learn = strategy.learn?.bind(strategy);
  return {
    ...strategy,
    learn:
      learn &&
      ((view, lesson, settings) => sealed(view, () => sealed(lesson, () => learn(view, lesson, settings)))),
    async play(view, settings) {
      const player = await sealed(view, () => strategy.play(view, settings));
      if (typeof player !== "function") return player;
      return (turn) => sealed(view, () => sealed(turn, () => player(turn)));
    },
  };
}
