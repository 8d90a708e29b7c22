/**
 * The best lie in one instance, and a ceiling on every lie.
 *
 * It starts from the search's best lie, and asks the solver whether any lie beats that by the gap. Under PF the liars'
 * valuations are covered by boxes. A box whose relaxation may hold such a lie is halved, and the ceiling is the highest
 * bound of any box. Whatever the solver finds counts only for what it gains in the ordinary arena.
 */

import { confirmedGain } from "../arena/confirm.js";
import { type Finding, fullExploit, ratioOf, wholeEpisode } from "../arena/exploit.js";
import { type Game, type GameRules, streamOf } from "../arena/game.js";
import { attainable, type Subgame, WhatIf } from "../arena/what-if.js";
import { truthOf, withLie } from "../market/market.js";
import type { Report } from "../market/types.js";
import { pointOf } from "../search/report-vector.js";
import { argmax, largest, type Matrix, product, times } from "../support/arrays.js";
import { finite } from "../support/statistics.js";
import { EQUAL_GAIN, EXACT_MARGIN, PROOF_TOLERANCE } from "../support/tolerances.js";
import { type Encoding, expectEncoded, expectUnderCeiling, randomDemands, randomPlays } from "./checks.js";
import { readsValuations } from "./encoding/encodable.js";
import { type Schedule, unitsOf } from "./encoding/episode.js";
import { encodeLie, worthOf } from "./encoding/lie.js";
import type { Sample } from "./encoding/sample.js";
import { type Box, boxesOf, fixedBox, halvesOf, reportsWithin } from "./encoding/valuations.js";
import { type Bounds, type Extent, NODES_PER_SOLVE, type ProofOptions } from "./goal.js";
import { constant, type Linear } from "./program/linear.js";
import { Program } from "./program/program.js";
import { maximise } from "./program/solver.js";
import { amountsIn, reportedDemands } from "./solution.js";

interface Proof extends Bounds {
  /** The best lie, replayed. */
  finding: Finding;
  /** Whether the ceiling came within the gap. */
  isClosed: boolean;
}

/** Some of the lies, and a bound on their gain. */
interface Branch {
  box: Box;
  bound: number;
  /** Solving it again would not lower the bound. */
  isFinal?: boolean;
}

export async function proveInstance(game: Game, liars: number[], options: ProofOptions): Promise<Proof> {
  return new InstanceProof(game, liars, await fullExploit(game, liars), options).run();
}

class InstanceProof {
  private readonly subgame: Subgame;
  /** The most that the liars could get. */
  private readonly scale: number;
  private readonly units: number[];
  private branches: Branch[];
  private nodes = 0;

  constructor(
    private readonly game: Game,
    private readonly liars: number[],
    private best: Finding,
    private readonly options: ProofOptions,
  ) {
    const { mechanism, episode, rules } = game;
    this.subgame = wholeEpisode(game, liars);
    this.scale = attainable(this.subgame);
    this.units = unitsOf(mechanism.market);
    const boxes = readsValuations(mechanism.spec)
      ? boxesOf(episode.instance, liars, rules.lies)
      : [fixedBox(episode.instance)];
    this.branches = boxes.map((box) => ({ box, bound: this.scale - best.truthful }));
  }

  async run(): Promise<Proof> {
    const { game, scale, options } = this;
    const slack = options.gap * this.best.truthful;
    if (this.ceiling() > this.target(0)) {
      await this.checkEncoding();
      await this.polish();
    }
    // With no lie known, only the exact answer says that none exists. Ranges of valuations are narrowed to the gap first.
    if (this.best.gain > 0 || this.branches.some(({ box }) => isRelaxed(box))) await this.close(slack);
    if (this.best.gain === 0) await this.close(0);
    if (this.nodes > 0) await this.searchAgain();
    expectUnderCeiling(game, this.best.gain, this.ceiling(), PROOF_TOLERANCE * scale);
    const bounds = this.bounds();
    const isClosed = bounds.ceiling.gain <= this.best.gain + slack + EXACT_MARGIN * scale;
    return { ...bounds, finding: this.best, isClosed };
  }

  private ceiling(): number {
    return largest(this.branches.map(({ bound }) => bound));
  }

  private bounds(): Bounds {
    const { gain, truthful } = this.best;
    const extent = (gain: number): Extent => ({ gain, ratio: finite(ratioOf({ truthful, gain })) });
    const isMet = this.ceiling() <= gain + PROOF_TOLERANCE * this.scale;
    return { worst: extent(gain), ceiling: extent(isMet ? gain : this.ceiling()), nodes: this.nodes };
  }

  /** The gain that no lie may reach. */
  private target(slack: number): number {
    const { gain } = this.best;
    const claim = this.options.maxGain ?? Infinity;
    return Math.max(
      Math.min(gain + slack, gain <= claim ? claim : Infinity),
      gain + EXACT_MARGIN * this.scale,
    );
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

  private async solve(branch: Branch, slack: number): Promise<void> {
    const { game, liars, scale, options } = this;
    const { instance } = game.episode;
    const { truthful } = this.best;
    const encoding = this.encode(branch.box);
    const [valuations] = this.valuationsWithin(branch.box);
    await expectEncoded(game, encoding, instance, liars, { ...this.best.lie, valuations });
    const [spent, target] = [this.nodes + NODES_PER_SOLVE, this.target(slack)];
    const share = (truthful + target) / scale;
    const record = ({ bound, nodes }: { bound: number; nodes: number }): void => {
      branch.bound = Math.min(branch.bound, target + (bound - share) * scale);
      this.nodes = spent + nodes;
    };
    const outcome = await maximise({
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
    const demands = this.demandsIn(outcome.values, encoding.reports);
    await expectEncoded(game, encoding, instance, liars, { valuations, demands });
    for (const valuations of this.valuationsWithin(branch.box))
      await this.replay({ valuations, demands }, branch.bound);
  }

  /** Improves the best lie among those with its binaries. It is one of them, so a solver that misses it is at fault. */
  private async polish(): Promise<void> {
    const { game, liars, scale } = this;
    const { instance } = game.episode;
    const { truthful, gain, lie } = this.best;
    const encoding = this.encode(fixedBox(withLie(instance, liars, lie)));
    const { bound, values } = await maximise({
      program: encoding.program.withBinariesOf(await expectEncoded(game, encoding, instance, liars, lie)),
      objective: encoding.utilities.lie,
      target: -1,
      gap: 0,
      nodes: NODES_PER_SOLVE,
      signal: this.options.signal,
    });
    const ceiling = bound * scale - truthful;
    expectUnderCeiling(game, gain, ceiling, PROOF_TOLERANCE * scale);
    if (values) await this.replay({ ...lie, demands: this.demandsIn(values, encoding.reports) }, Infinity);
  }

  /** A search that owes nothing to the program, with other random numbers, tries to pass the ceiling. */
  private async searchAgain(): Promise<void> {
    const { game, liars, best } = this;
    const rules: GameRules = { ...game.rules, seed: game.rules.seed + 1, method: "adaptive" };
    const found = await fullExploit({ ...game, rules }, liars, { leads: [best.lie] });
    this.best = { ...(found.gain > best.gain ? found : best), trials: best.trials + found.trials };
  }

  private demandsIn(values: Float64Array, reports: Schedule): Matrix {
    const { game, liars, units } = this;
    const { demands } = truthOf(game.episode.instance, liars);
    return reportedDemands(amountsIn(values, reports, units), demands, liars, game.rules.lies);
  }

  private async replay(lie: Report, ceiling: number): Promise<void> {
    const { game, liars, subgame, best } = this;
    const [utility] = await new WhatIf(subgame).utilities([pointOf(lie)]);
    expectUnderCeiling(game, utility - best.truthful, ceiling, PROOF_TOLERANCE * this.scale);
    if (utility - best.truthful <= best.gain + EQUAL_GAIN * this.scale) return;
    const gain = await confirmedGain(subgame, pointOf(truthOf(game.episode.instance, liars)), pointOf(lie));
    if (gain > best.gain) this.best = { ...best, gain, lie };
  }

  /** Joint reports of valuations. The first is from the middle of the box. */
  private valuationsWithin(box: Box): Matrix {
    const even = this.units[0] / this.units[1];
    return product(this.liars.map((agent) => reportsWithin(box[agent], even))).map((rows) => rows.flat());
  }

  /** The truth and random lies must all be solutions. */
  private async checkEncoding(): Promise<void> {
    const { game, liars } = this;
    const { instance } = game.episode;
    const truth = truthOf(instance, liars);
    await expectEncoded(game, this.encode(fixedBox(instance)), instance, liars, truth);
    const random = streamOf(game, "proof", liars.join());
    for (const { box } of this.branches) {
      const [encoding, [valuations]] = [this.encode(box), this.valuationsWithin(box)];
      for (const demands of times(randomPlays(game), () =>
        randomDemands(truth.demands, game.rules.lies, random),
      ))
        await expectEncoded(game, encoding, instance, liars, { valuations, demands });
    }
  }

  private encode(box: Box): Encoding & { reports: Schedule; utilities: { lie: Linear } } {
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

function isRelaxed(box: Box): boolean {
  return box.some(({ ratios }) => ratios);
}
