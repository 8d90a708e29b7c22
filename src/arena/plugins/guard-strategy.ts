import type { Strategy } from "../../agents/define.js";
import { playhead } from "../../mechanisms/mechanism.js";
import { expected } from "./answers.js";
import { cloneRows } from "./copies.js";
import { offTheClock, type Supervisor } from "./supervisor.js";

/** The what-ifs on offer. They take as long as the effort says, which is no fault of the strategy's. */
const SERVICES = ["simulate", "bestLie", "bestReport", "replay"];

/** Views and lessons are made of copies already, and the arena checks every report and memory. */
export function guardStrategy(strategy: Strategy, supervisor: Supervisor): Strategy {
  const learn = strategy.learn?.bind(strategy);
  return {
    ...strategy,
    async play(view, settings) {
      const { episode } = playhead;
      const player = await supervisor.eventually(episode, 0, () => strategy.play(untimed(view), settings));
      if (typeof player !== "function")
        throw expected(strategy.name, player, "a function of the turn, as in (view) => (turn) => report");
      return ({ round, need, received }) =>
        supervisor.eventually(episode, round, () => player({ round, need, received: cloneRows(received) }));
    },
    learn:
      learn &&
      ((view, lesson, settings) =>
        supervisor.eventually(playhead.episode, view.rounds - 1, () =>
          learn(untimed(view), untimed(lesson), settings),
        )),
  };
}

function untimed<Offer extends object>(offer: Offer): Offer {
  const services = Object.entries(offer)
    .filter(([key]) => SERVICES.includes(key))
    .map(([key, service]) => [key, (...given: unknown[]) => offTheClock(() => service(...given))]);
  return { ...offer, ...Object.fromEntries(services) };
}
