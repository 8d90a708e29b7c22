import type { Strategy } from "../agents/define.js";
import { currentPlace } from "../mechanisms/mechanism.js";
import { cloneMatrix } from "../support/arrays.js";
import { expected } from "./answers.js";
import { type Supervisor, untimedWork } from "./supervisor.js";

/** The what-ifs on offer. They take as long as the effort says, which is no fault of the strategy's. */
const SERVICES = ["simulate", "bestLie", "bestReport", "replay"];

/** Views and lessons are made of copies already, and the arena checks every report and memory. */
export function guardStrategy(strategy: Strategy, supervisor: Supervisor): Strategy {
  const learn = strategy.learn?.bind(strategy);
  return {
    ...strategy,
    async play(view, settings) {
      const { episode } = currentPlace;
      const player = await supervisor.eventually(episode, 0, () => strategy.play(untimed(view), settings));
      if (typeof player !== "function")
        throw expected(strategy.name, player, "a function of the turn, as in (view) => (turn) => report");
      return ({ round, need, received }) =>
        supervisor.eventually(episode, round, () => player({ round, need, received: cloneMatrix(received) }));
    },
    learn:
      learn &&
      ((view, lesson, settings) =>
        supervisor.eventually(currentPlace.episode, view.rounds - 1, () =>
          learn(untimed(view), untimed(lesson), settings),
        )),
  };
}

function untimed<Offer extends object>(offer: Offer): Offer {
  const services = Object.entries(offer)
    .filter(([key]) => SERVICES.includes(key))
    .map(([key, service]) => [key, (...given: unknown[]) => untimedWork(() => service(...given))]);
  return { ...offer, ...Object.fromEntries(services) };
}
