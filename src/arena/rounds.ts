import { concatMap, defer, lastValueFrom, type Observable, range, toArray } from "rxjs";
import type { Player, Report } from "../agents/define.js";
import { cloneMatrix } from "../market/arrays.js";
import { messageOf, RunError } from "../market/errors.js";
import type { Instance, Matrix } from "../market/types.js";
import { State } from "../mechanisms/state.js";
import type { Game } from "./game.js";
import { admit } from "./imagination.js";
import { Groundwork, lessonOf, type Match, type Occupant, viewOf } from "./views.js";

/** One round as it really happened. */
interface PlayedRound {
  /** As reported. */
  demands: Matrix;
  allocation: Matrix;
}

/** Plays an episode with an occupant in each seat: reports, then a checked allocation, round after round. */
function playRounds(match: Match, occupants: Occupant[]): Observable<PlayedRound> {
  return defer(async () => {
    const seats: Seated[] = [];
    for (const [agent, occupant] of occupants.entries()) {
      const { strategy, settings } = occupant;
      const begin = (): Player | Promise<Player> =>
        strategy.play(viewOf(occupant, match, agent), { ...settings });
      seats.push({ name: strategy.name, player: await blaming(strategy.name, match, begin), received: [] });
    }
    return seats;
  }).pipe(
    concatMap((seats) =>
      range(0, match.mechanism.market.rounds).pipe(concatMap(() => playRound(match, seats))),
    ),
  );
}

interface Played {
  reports: Instance;
  allocations: Matrix[];
}

/** Plays a whole episode, and leaves each learner among the occupants with its new memory. */
export async function playThrough(
  game: Game,
  occupants: Occupant[],
  groundwork: Groundwork = new Groundwork(game),
): Promise<Played> {
  const match: Match = { ...game, state: new State(game.mechanism.market), groundwork };
  const rounds = await lastValueFrom(playRounds(match, occupants).pipe(toArray()));
  const allocations = rounds.map(({ allocation }) => allocation);
  const reports = {
    budget: game.episode.instance.budget,
    valuations: cloneMatrix(match.state.valuations),
    demands: rounds.map(({ demands }) => demands),
  };
  for (const [agent, occupant] of occupants.entries()) {
    const { strategy, settings } = occupant;
    if (!strategy.learn) continue;
    occupant.memory = await blaming(strategy.name, match, async () => {
      const lesson = lessonOf(strategy.knows, game, agent, reports, allocations);
      const memory = await strategy.learn?.(viewOf(occupant, match, agent), lesson, { ...settings });
      if (Array.isArray(memory) && memory.every(Number.isFinite)) return [...memory];
      throw new Error(`it learnt [${memory}], where a list of finite numbers is needed`);
    });
  }
  return { reports, allocations };
}

interface Seated {
  name: string;
  player: Player;
  received: number[][];
}

async function playRound(match: Match, seats: Seated[]): Promise<PlayedRound> {
  const { state, mechanism } = match;
  // All reports are gathered before any is entered, since a strategy may simulate from the present state.
  const reports: Required<Report>[] = [];
  for (const [agent, seat] of seats.entries()) {
    reports.push(await blaming(seat.name, match, () => reportOf(match, seat, agent)));
  }
  let allocation: Matrix = [];
  await mechanism.play([
    {
      state,
      until: state.round + 1,
      report: () =>
        reports.forEach(({ valuations, demand }, agent) => void state.receive(agent, valuations, demand)),
      observe: (given) => {
        allocation = cloneMatrix(given);
      },
    },
  ]);
  for (const [agent, { received }] of seats.entries()) received.push([...allocation[agent]]);
  return { demands: cloneMatrix(state.demands), allocation };
}

async function reportOf(
  { state, episode, rules }: Match,
  { player, received }: Seated,
  agent: number,
): Promise<Required<Report>> {
  const truth = episode.instance.valuations[agent];
  const need = episode.instance.demands[state.round][agent];
  const report = await player({ round: state.round, need: [...need], received });
  return {
    valuations: admit("valuations", report?.valuations ?? truth, truth, rules.lies.valuation),
    demand: admit("demand", report?.demand, need, rules.lies.demand),
  };
}

async function blaming<T>(
  strategy: string,
  { episode, state, mechanism }: Match,
  act: () => T | Promise<T>,
): Promise<T> {
  try {
    return await act();
  } catch (cause) {
    if (cause instanceof RunError) throw cause;
    const place = `episode ${episode.index}, round ${Math.min(state.round + 1, mechanism.market.rounds)}`;
    throw new RunError(`Strategy ${strategy} failed in ${place}: ${messageOf(cause)}.`, { cause });
  }
}
