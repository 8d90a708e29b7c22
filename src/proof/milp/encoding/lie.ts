/**
 * A lying episode on symbols: the liars' reports are variables, and the others report their needs.
 *
 * A liar's utility is `Σ v · z`, with z at most both its allocation and its need. It is maximised, so it needs no binary.
 *
 * If the mechanism ignores unmet demand and a liar may ask for less, some best lie asks for just what it gets. So that is
 * required, which removes half of the liar's binaries.
 */

import type { Game } from "../../../arena/game.js";
import { clamp, type Matrix } from "../../../support/arrays.js";
import { NEGLIGIBLE } from "../../../support/tolerances.js";
import { isRegular } from "../../model/encodable.js";
import { encodeEpisode } from "../../model/episode.js";
import type { ValuationBox } from "../../model/valuations.js";
import { combination, constant, type Linear, minus, ONE, scaleBy, total } from "../program/linear.js";
import { programAlgebra, unitsOf } from "./algebra.js";
import type { LinearSchedule, MarketProgram } from "./sample.js";

export interface EncodedLie {
  reports: LinearSchedule;
  allocations: LinearSchedule;
  /** By round, resource and liar: the part of its allocation that is of use. */
  used: LinearSchedule;
}

export function encodeLie(
  program: MarketProgram,
  game: Game,
  liars: number[],
  needs: LinearSchedule,
  box: ValuationBox,
): EncodedLie {
  const { mechanism, rules } = game;
  const { market } = mechanism;
  const units = unitsOf(market);
  const { about, direction } = rules.lies;
  const mayAskForLess = (m: number, need: Linear): boolean =>
    isRegular(mechanism.spec) &&
    about !== "valuations" &&
    direction !== "over" &&
    rules.lies.demand[m][0] === 0 &&
    need.range[1] <= rules.lies.demand[m][1] / units[m];

  const reportOf = (need: Linear, t: number, m: number, agent: number): Linear => {
    if (about === "valuations") return need;
    const isLowered = mayAskForLess(m, need);
    const [low, high] = rules.lies.demand[m].map((end) => end / units[m]);
    const supply = (market.capacity?.[t] ?? market.budget)[m] / units[m];
    const least = direction === "over" ? need.range[0] : Math.min(low, need.range[0]);
    const most = direction === "under" ? need.range[1] : Math.max(high, need.range[1]);
    const report = program.variable(
      [least, isLowered ? Math.min(most, supply) : most],
      (_, { lie }) => (isLowered ? lie.allocations : lie.reports.demands)[t][agent][m] / units[m],
    );
    if (direction === "under") program.atMost(report, need);
    if (direction === "over") program.atMost(need, report);
    if (least < low || most > high) {
      // The truth is allowed even where it lies outside the range of lies.
      const isTrue = program.variable(
        [0, 1],
        (of) => Number(Math.abs(of(minus(report, need))) <= NEGLIGIBLE),
        true,
      );
      program.atMostIf(isTrue, report, need);
      program.atMostIf(isTrue, need, report);
      program.atMostIf(minus(ONE, isTrue), constant(low), report);
      program.atMostIf(minus(ONE, isTrue), report, constant(high));
    }
    return report;
  };

  const reports = needs.map((round, t) =>
    round.map((column, m) => column.map((need, i) => (liars.includes(i) ? reportOf(need, t, m, i) : need))),
  );
  const allocations = encodeEpisode(programAlgebra(program, market, "lie"), mechanism, reports, box);
  for (const [t, round] of needs.entries())
    for (const [m, column] of round.entries())
      for (const i of liars)
        if (mayAskForLess(m, column[i])) program.someZero([minus(reports[t][m][i], allocations[t][m][i])]);

  const isLeontief = market.utility === "leontief" && market.resources > 1;
  const used = needs.map((round, t) => {
    const byLiar = liars.map((i) => {
      const [need, bundle] = [round, allocations[t]].map((columns) => columns.map((column) => column[i]));
      return isLeontief
        ? usedInProportion(program, need, bundle)
        : need.map((each, m) => usedPart(program, each, bundle[m]));
    });
    return round.map((_, m) => byLiar.map((bundle) => bundle[m]));
  });
  return { reports, allocations, used };
}

function usedPart(program: MarketProgram, need: Linear, amount: Linear): Linear {
  const most = Math.min(need.range[1], amount.range[1]);
  const part = program.variable([0, most], (of) => Math.min(of(need), of(amount)));
  program.atMost(part, need);
  program.atMost(part, amount);
  return part;
}

/** Under Leontief utility one share of a known need is used, in every resource. */
function usedInProportion(program: MarketProgram, need: Linear[], bundle: Linear[]): Linear[] {
  const share = program.variable([0, 1], (of) =>
    clamp(
      Math.min(...need.map((each, m) => (each.constant > 0 ? of(bundle[m]) / each.constant : 1))),
      [0, 1],
    ),
  );
  return need.map((each, m) => {
    const part = scaleBy(share, each.constant);
    program.atMost(part, bundle[m]);
    return part;
  });
}

/** What amounts by round, resource and liar are worth, given each liar's value for a unit of the program. */
export function worthOf(amounts: LinearSchedule, values: Matrix): Linear {
  return total(
    amounts.flatMap((round) =>
      round.map((column, m) => combination(column.map((amount, k) => [values[k][m], amount]))),
    ),
  );
}
