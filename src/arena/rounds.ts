import { concatMap, defer, type Observable, range } from "rxjs";
import type { Player, Report } from "../agents/define.js";
import { clamp, cloneMatrix } from "../market/arrays.js";
import { messageOf, RunError } from "../market/errors.js";
import type { Matrix, Range } from "../market/types.js";
import { State } from "../mechanisms/state.js";
import type { Entrant } from "./container.js";
import { type Finding, fullExploit } from "./exploit.js";
import type { Game } from "./game.js";
import { type Match, viewOf } from "./views.js";

/** One round as it really happened. */
export interface PlayedRound {
  /** As reported with each agent's first request; zeros until then. */
  valuations: Matrix;
  /** As reported. */
  demands: Matrix;
  allocation: Matrix;
}

/** Gives a game's full exploits, searching for each only once. */
export function exploitsOf(game: Game): Match["fullExploit"] {
  const searches: Promise<Finding>[] = [];
  return (agent) => {
    searches[agent] ??= fullExploit(game, agent);
    return searches[agent];
  };
}

/** Plays an episode with an entrant in each seat: reports, then a checked allocation, round after round. */
export function playRounds(
  game: Game,
  entrants: Entrant[],
  exploits: Match["fullExploit"] = exploitsOf(game),
): Observable<PlayedRound> {
  return defer(async () => {
    const match: Match = { ...game, state: new State(game.mechanism.market), fullExploit: exploits };
    const seats: Seated[] = [];
    for (const [agent, { strategy, settings }] of entrants.entries()) {
      const begin = (): Player | Promise<Player> =>
        strategy.play(viewOf(strategy.knows, match, agent), { ...settings });
      seats.push({ name: strategy.name, player: await blaming(strategy.name, match, begin), received: [] });
    }
    return { match, seats };
  }).pipe(
    concatMap(({ match, seats }) =>
      range(0, game.mechanism.market.rounds).pipe(concatMap(() => playRound(match, seats))),
    ),
  );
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
  return { valuations: cloneMatrix(state.valuations), demands: cloneMatrix(state.demands), allocation };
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
    valuations: allowed("valuations", report?.valuations ?? truth, truth, rules.lies.valuation),
    demand: allowed("demand", report?.demand, need, rules.lies.demand),
  };
}

function allowed(field: string, reported: number[] | undefined, truth: number[], bounds: Range[]): number[] {
  if (reported?.length !== truth.length || !reported.every(Number.isFinite)) {
    throw new Error(`it reported ${field} [${reported}], where ${truth.length} finite numbers are needed`);
  }
  return truth.map((real, m) => (reported[m] === real ? real : clamp(reported[m], bounds[m])));
}

async function blaming<T>(
  strategy: string,
  { episode, state }: Match,
  act: () => T | Promise<T>,
): Promise<T> {
  try {
    return await act();
  } catch (cause) {
    if (cause instanceof RunError) throw cause;
    const place = `episode ${episode.index}, round ${state.round + 1}`;
    throw new RunError(`Strategy ${strategy} failed in ${place}: ${messageOf(cause)}.`, { cause });
  }
}
