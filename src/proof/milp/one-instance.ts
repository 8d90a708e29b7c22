/**
 * The best lie in one instance, and a ceiling on every lie.
 *
 * It starts from the search's best lie, and asks the solver whether any lie beats that by the gap. Under PF the liars'
 * valuations are covered by boxes. A box whose relaxation may hold such a lie is halved, and the ceiling is the highest
 * bound of any box.
 */

import { type LocatedFinding, ratioOf } from "../../arena/exploit.js";
import type { Game } from "../../arena/game.js";
import { utilitiesOf } from "../../arena/lie-rollouts.js";
import { attainable, type Subgame, wholeEpisode } from "../../arena/subgame.js";
import { truthOf, withLie } from "../../market/market.js";
import type { Report } from "../../market/types.js";
import { pointOf } from "../../search/report-vector.js";
import { argmax, largest, type Matrix, product } from "../../support/arrays.js";
import { finite } from "../../support/statistics.js";
import {
  EQUAL_GAIN,
  EXACT_MARGIN,
  PROOF_TOLERANCE,
  ROUNDING,
  WIDENED_MARGIN,
} from "../../support/tolerances.js";
import { randomDemands, reportedBoxes, type Scope } from "../model/family.js";
import { type Bounds, type Ceiling, causeOf, type Extent, type ProofOptions } from "../model/goal.js";
import { type Incumbents, reportedDemands } from "../model/incumbents.js";
import { exactly, ratioCeiling } from "../model/rational.js";
import { fixedBox, halvesOf, isRelaxed, reportsWithin, type ValuationBox } from "../model/valuations.js";
import { type Encoding, expectEncoded, expectUnderCeiling, randomPlays } from "./checks.js";
import { unitsOf } from "./encoding/algebra.js";
import { encodeLie, worthOf } from "./encoding/lie.js";
import type { LinearSchedule, Sample } from "./encoding/sample.js";
import { constant, type Linear } from "./program/linear.js";
import { Program } from "./program/program.js";
import { boundOf, type MilpResult, maximise, NODES_PER_SOLVE } from "./program/solver.js";
import { amountsIn } from "./solution.js";

type LieEncoding = Encoding & { reports: LinearSchedule; utilities: { lie: Linear } };

/** Some of the lies, and a bound on their gain. */
interface LieBranch {
  box: ValuationBox;
  bound: number;
  /** Solving it again would not lower the bound. */
  isFinal?: boolean;
}

/** `lies` has the search's best, and is given any better one. A widened program's ceiling never quite meets the best lie. */
export function boundInstance(
  scope: Scope,
  lies: Incumbents,
  options: ProofOptions,
  isWidened: boolean,
): Promise<Ceiling> {
  return new InstanceProof(scope, lies, options, isWidened).run();
}

class InstanceProof {
  private readonly game: Game;
  private readonly liars: number[];
  private readonly subgame: Subgame;
  /** The most that the liars could get. */
  private readonly scale: number;
  private readonly units: number[];
  /** The least that a lie has to add to the best for the solver to look for it. */
  private readonly margin: number;
  private branches: LieBranch[];
  private nodes = 0;

  constructor(
    private readonly scope: Scope,
    private readonly lies: Incumbents,
    private readonly options: ProofOptions,
    private readonly isWidened: boolean,
  ) {
    const { game, liars } = scope;
    [this.game, this.liars] = [game, liars];
    this.subgame = wholeEpisode(game, liars);
    this.scale = attainable(this.subgame);
    this.units = unitsOf(game.mechanism.market);
    this.margin = (isWidened ? WIDENED_MARGIN : EXACT_MARGIN) * this.scale;
    // A widened proof counts even the rounding of this difference.
    const bound = this.scale - this.best.truthful + (isWidened ? EQUAL_GAIN * this.scale : 0);
    this.branches = reportedBoxes(scope, game.episode.instance).map((box) => ({ box, bound }));
  }

  async run(): Promise<Ceiling> {
    const { scale, options } = this;
    const slack = options.gap * this.best.truthful;
    if (this.ceiling() > this.target(0)) {
      await this.checkEncoding();
      await this.polish();
    }
    // With no lie known, only the exact answer says that none exists. Ranges of valuations are narrowed to the gap first.
    if (this.best.gain > 0 || this.branches.some(({ box }) => isRelaxed(box))) await this.close(slack);
    if (this.best.gain === 0) await this.close(0);
    if (this.nodes > 0) await this.lies.searchAgain();
    if (this.nodes > 0 && this.isWidened) await this.polish();
    expectUnderCeiling(this.best.gain, this.ceiling(), this.isWidened ? 0 : PROOF_TOLERANCE * scale);
    const [gain, truthful] = [this.bounds().ceiling.gain, this.best.truthful].map(exactly);
    const tolerance = this.isWidened ? 0 : this.margin;
    return { gain, ratio: ratioCeiling(gain, truthful), truthful, tolerance, nodes: this.nodes };
  }

  private get best(): LocatedFinding {
    return this.lies.byGain;
  }

  private ceiling(): number {
    return largest(this.branches.map(({ bound }) => bound));
  }

  private bounds(): Bounds {
    const { gain, truthful } = this.best;
    const extent = (gain: number): Extent => ({ gain, ratio: finite(ratioOf({ truthful, gain })) });
    const isMet = !this.isWidened && this.ceiling() <= gain + PROOF_TOLERANCE * this.scale;
    return { worst: extent(gain), ceiling: extent(isMet ? gain : this.ceiling()), nodes: this.nodes };
  }

  /** The gain that no lie may reach. */
  private target(slack: number): number {
    const { gain } = this.best;
    const claim = this.options.maxGain ?? Infinity;
    return Math.max(Math.min(gain + slack, gain <= claim ? claim : Infinity), gain + this.margin);
  }

  private async close(slack: number): Promise<void> {
    while (this.nodes < this.options.nodes && this.ceiling() > this.target(slack)) {
      const branch = this.branches[argmax(this.branches.map(({ bound }) => bound))];
      if (branch.isFinal) return;
      await this.solve(branch, slack);
      if (branch.bound > this.target(slack)) {
        const halves = halvesOf(branch.box, this.units[0] / this.units[1]).map((box) => ({
          box,
          bound: branch.bound,
        }));
        if (halves.length === 0) branch.isFinal = true;
        else this.branches = [...halves, ...this.branches.filter((other) => other !== branch)];
      }
      this.options.onBounds?.(this.bounds());
    }
  }

  private async solve(branch: LieBranch, slack: number): Promise<void> {
    const { game, liars, scale, options } = this;
    const { instance } = game.episode;
    const { truthful } = this.best;
    const encoding = this.encode(branch.box);
    const [valuations] = this.valuationsWithin(branch.box);
    await expectEncoded(game, encoding, instance, liars, { ...this.best.lie, valuations });
    const [spent, target] = [this.nodes + NODES_PER_SOLVE, this.target(slack)];
    const share = (truthful + target) / scale;
    const before = branch.bound;
    // Only the last call has a bound that was checked, so each starts from the bound as it was.
    const record = ({ bound, nodes }: { bound: number; nodes: number }): void => {
      branch.bound = Math.min(before, target + (bound - share) * scale);
      this.nodes = spent + nodes;
    };
    const outcome = await boundOf({
      isWidened: this.isWidened,
      program: encoding.program,
      objective: encoding.utilities.lie,
      target: share,
      nodes: options.nodes - spent,
      gap: options.maxGain === null ? slack / scale / 2 : 0,
      signal: options.signal,
      onProgress: (progress) => {
        record(progress);
        options.onBounds?.(this.bounds());
      },
    });
    record(outcome);
    if (!outcome.values) return;
    // A widened solution takes liberties that no real lie has.
    const tightened = this.isWidened ? (await this.bestLike(encoding, outcome.values)).values : undefined;
    for (const values of [outcome.values, ...(tightened ? [tightened] : [])]) {
      const demands = this.demandsIn(values, encoding.reports);
      await expectEncoded(game, encoding, instance, liars, { valuations, demands });
      for (const valuations of this.valuationsWithin(branch.box))
        await this.replay({ valuations, demands }, branch.bound);
    }
  }

  /** Improves the best lie among those with its binaries. It is one of them, so a solver that misses it is at fault. */
  private async polish(): Promise<void> {
    const { game, liars, scale } = this;
    const { instance } = game.episode;
    const { truthful, gain, lie } = this.best;
    const encoding = this.encode(fixedBox(withLie(instance, liars, lie)));
    const best = await this.bestLike(encoding, await expectEncoded(game, encoding, instance, liars, lie));
    if (!this.isWidened) expectUnderCeiling(gain, best.bound * scale - truthful, PROOF_TOLERANCE * scale);
    if (best.values)
      await this.replay({ ...lie, demands: this.demandsIn(best.values, encoding.reports) }, Infinity);
  }

  /** The best solution with the same binaries as this one, in the program as it is. */
  private async bestLike(
    { program, utilities }: LieEncoding,
    solution: ArrayLike<number>,
  ): Promise<MilpResult> {
    const question = {
      objective: utilities.lie,
      target: -1,
      gap: 0,
      nodes: NODES_PER_SOLVE,
      signal: this.options.signal,
    };
    let outcome: MilpResult = { bound: Infinity, nodes: 0 };
    // It only looks for a lie, so it may fail.
    await causeOf(async () => {
      outcome = await maximise({ ...question, program: program.withBinariesOf(solution) });
    });
    return outcome;
  }

  private demandsIn(values: Float64Array, reports: LinearSchedule): Matrix {
    const { game, liars, units } = this;
    const { demands } = truthOf(game.episode.instance, liars);
    return reportedDemands(amountsIn(values, reports, units), demands, liars, game.rules.lies, ROUNDING);
  }

  private async replay(lie: Report, ceiling: number): Promise<void> {
    const { game, subgame, best } = this;
    const [utility] = await utilitiesOf(subgame, [pointOf(lie)]);
    expectUnderCeiling(utility - best.truthful, ceiling, PROOF_TOLERANCE * this.scale);
    if (utility - best.truthful <= best.gain + EQUAL_GAIN * this.scale) return;
    await this.lies.replay({ instance: game.episode.instance, lie });
  }

  /** Joint reports of valuations. The first is from the middle of the box. */
  private valuationsWithin(box: ValuationBox): Matrix {
    const even = this.units[0] / this.units[1];
    return product(this.liars.map((agent) => reportsWithin(box[agent], even))).map((rows) => rows.flat());
  }

  /** The truth and random lies must all be solutions. */
  private async checkEncoding(): Promise<void> {
    const { game, liars } = this;
    const { instance } = game.episode;
    const truth = truthOf(instance, liars);
    await expectEncoded(game, this.encode(fixedBox(instance)), instance, liars, truth);
    for (const { box } of this.branches) {
      const [encoding, [valuations]] = [this.encode(box), this.valuationsWithin(box)];
      for (const [, demands] of randomDemands(this.scope, randomPlays(game)))
        await expectEncoded(game, encoding, instance, liars, { valuations, demands });
    }
  }

  private encode(box: ValuationBox): LieEncoding {
    const { game, liars, units, scale } = this;
    const { valuations, demands } = game.episode.instance;
    const program = new Program<Sample>();
    const needs = demands
      .slice(0, this.subgame.end)
      .map((round) => units.map((unit, m) => round.map((need) => constant(need[m] / unit))));
    const { reports, allocations, used } = encodeLie(program, game, liars, needs, box);
    const values = liars.map((agent) => units.map((unit, m) => (valuations[agent][m] * unit) / scale));
    return {
      program,
      reports,
      allocations: { lie: allocations },
      utilities: { lie: worthOf(used, values) },
      scale,
    };
  }
}
