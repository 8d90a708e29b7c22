/**
 * The worst ratio of lying to truthful utility over every instance, by Dinkelbach's method (1967). With r the best ratio
 * known, it asks for a solution of
 *
 *     lying − r · truthful > 0
 *
 * A solution has a higher ratio, which becomes r. When there is none, r is the ceiling. Each solution is first improved
 * among those with the same binaries, where a step is only a linear program.
 *
 * For fixed demands the ratio is linear-fractional in the liars' true valuations, so it is highest at a corner of their
 * ranges. The others' valuations play no part, or else are fixed.
 */

import { confirmedGain } from "../arena/confirm.js";
import { fullExploit, ratioOf, wholeEpisode } from "../arena/exploit.js";
import { type Game, streamOf } from "../arena/game.js";
import { attainable, WhatIf } from "../arena/what-if.js";
import type { LocatedFinding } from "../arena/witness/shrink.js";
import { truthOf } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import type { Ranges } from "../search/joint-space.js";
import { pointOf } from "../search/report-vector.js";
import { clamp, largest, type Matrix, product, type Range, times } from "../support/arrays.js";
import { below, between } from "../support/random.js";
import { finite } from "../support/statistics.js";
import { EXACT_MARGIN, PROOF_TOLERANCE } from "../support/tolerances.js";
import { type Encoding, expectEncoded, expectUnderCeiling, randomDemands, randomPlays } from "./checks.js";
import { readsValuations } from "./encoding/encodable.js";
import { unitsOf } from "./encoding/episode.js";
import { type EncodedInstances, encodeInstances } from "./encoding/instances.js";
import { worthOf } from "./encoding/lie.js";
import type { Sample } from "./encoding/sample.js";
import { type Box, boxesOf, fixedBox } from "./encoding/valuations.js";
import { type Bounds, NODES_PER_SOLVE, type ProofOptions } from "./goal.js";
import { type Linear, minus, scaled } from "./program/linear.js";
import { Program } from "./program/program.js";
import { maximise, type Outcome } from "./program/solver.js";
import { amountsIn, reportedDemands } from "./solution.js";
import { kindsOf } from "./symmetry.js";

export interface RatioProof extends Bounds {
  /** The lie with the highest ratio, and the one with the highest gain, each with its instance. */
  byRatio: LocatedFinding;
  byGain: LocatedFinding;
  isClosed: boolean;
}

/** The instances with one set of true valuations, and the lies with one set of reported ones. */
interface Corner extends Encoding {
  valuations: Matrix;
  reported: number[];
  parts: EncodedInstances;
  utilities: Record<keyof Sample, Linear>;
  /** The ceilings so far. */
  gain: number;
  ratio: number;
}

/** `start` is a lie in one of the instances, from a search. */
export function proveEveryInstance(
  game: Game,
  liars: number[],
  ranges: Ranges,
  start: LocatedFinding,
  options: ProofOptions,
): Promise<RatioProof> {
  return new Dinkelbach(game, liars, ranges, start, options).run();
}

class Dinkelbach {
  private readonly corners: Corner[];
  private byRatio: LocatedFinding;
  private byGain: LocatedFinding;
  private nodes = 0;

  constructor(
    private readonly game: Game,
    private readonly liars: number[],
    private readonly ranges: Ranges,
    start: LocatedFinding,
    private readonly options: ProofOptions,
  ) {
    [this.byRatio, this.byGain] = [start, start];
    this.corners = cornersOf(ranges, liars).flatMap((valuations) => {
      const boxes = readsValuations(game.mechanism.spec)
        ? boxesOf({ ...game.episode.instance, valuations }, liars, game.rules.lies)
        : [fixedBox({ valuations })];
      return boxes.flatMap((box) => this.encode(valuations, box) ?? []);
    });
  }

  async run(): Promise<RatioProof> {
    const { game, liars, options } = this;
    for (const corner of this.corners) {
      await this.checkEncoding(corner);
      this.orderRivals(corner);
    }
    for (const corner of this.corners) await this.closeRatio(corner);
    if (options.maxGain !== null) for (const corner of this.corners) await this.closeGain(corner, options.maxGain);
    const { episode, lie } = this.byRatio;
    const again = await fullExploit({ ...game, episode }, liars, { leads: [pointOf(lie)] });
    this.keep({ ...this.byRatio, ...again });

    const tolerance = PROOF_TOLERANCE * largest(this.corners.map(({ scale }) => scale));
    const { gain, ratio } = this.ceilings();
    const { byRatio, byGain } = this;
    expectUnderCeiling(game, byGain.gain, gain, tolerance);
    if (ratio < Infinity) expectUnderCeiling(game, byRatio.gain, (ratio - 1) * byRatio.truthful, tolerance);
    return { ...this.bounds(), byRatio, byGain, isClosed: ratio <= ratioOf(byRatio) + options.gap + PROOF_TOLERANCE };
  }

  private ceilings(): Record<"gain" | "ratio", number> {
    return {
      gain: largest(this.corners.map(({ gain }) => gain)),
      ratio: largest([1, ...this.corners.map(({ ratio }) => ratio)]),
    };
  }

  private bounds(): Bounds {
    const [gain, ratio, ceilings] = [this.byGain.gain, ratioOf(this.byRatio), this.ceilings()];
    return {
      worst: { gain, ratio: finite(ratio) },
      ceiling: { gain: Math.max(ceilings.gain, gain), ratio: finite(Math.max(ceilings.ratio, ratio)) },
      nodes: this.nodes,
    };
  }

  private async closeRatio(corner: Corner): Promise<void> {
    // With no lie known, only the exact answer says that none exists.
    const aim = (): number => ratioOf(this.byRatio) + (this.byRatio.gain > 0 ? this.options.gap : 0);
    let isThorough = false;
    while (aim() < Infinity && this.nodes < this.options.nodes) {
      const ratio = aim();
      const { bound, values } = await this.ask(corner, ratio, EXACT_MARGIN, isThorough ? 0 : Infinity);
      if (values) await this.polish(corner, values);
      if (bound <= PROOF_TOLERANCE) return;
      // A solution that no replay bears out is an error of the solver's, or rests on a tie. A better one may not.
      if (isThorough && aim() === ratio) return;
      isThorough = aim() === ratio;
    }
  }

  /** The ceiling that the ratio puts on the gain is loose, so a claim above the best gain is tested by itself. */
  private async closeGain(corner: Corner, claim: number): Promise<void> {
    if (corner.gain <= claim || this.byGain.gain > claim || this.nodes >= this.options.nodes) return;
    const { bound, values } = await this.ask(corner, 1, claim / corner.scale + EXACT_MARGIN, 0);
    if (values) await this.replay(corner, values);
    if (bound <= claim / corner.scale + PROOF_TOLERANCE) corner.gain = claim;
  }

  /** Bounds `lying − ratio · truthful`, and lowers the corner's ceilings to what follows from that. */
  private async ask(corner: Corner, ratio: number, target: number, gap: number): Promise<Outcome> {
    const { program, utilities, scale } = corner;
    const { signal, onBounds, nodes } = this.options;
    const [least, most] = utilities.truth.range;
    const spent = this.nodes + NODES_PER_SOLVE;
    const record = (progress: Outcome): void => {
      const excess = progress.bound <= PROOF_TOLERANCE ? 0 : progress.bound;
      corner.ratio = Math.min(corner.ratio, excess === 0 ? ratio : ratio + excess / Math.max(least, 0));
      corner.gain = Math.min(corner.gain, ((ratio - 1) * Math.min(most, 1 / ratio) + excess) * scale);
      this.nodes = spent + progress.nodes;
      onBounds?.(this.bounds());
    };
    const objective = minus(utilities.lie, scaled(utilities.truth, ratio));
    const outcome = await maximise({ program, objective, target, gap, nodes: nodes - spent, signal, onProgress: record });
    record(outcome);
    return outcome;
  }

  private async polish(corner: Corner, solution: Float64Array): Promise<void> {
    const { program, utilities } = corner;
    const variables = program.variables.map(({ range, isBinary }, k) => {
      const fixed: Range = [Math.round(solution[k]), Math.round(solution[k])];
      return { range: isBinary ? fixed : range, isBinary };
    });
    await this.replay(corner, solution);
    for (let ratio = 0; ratio < ratioOf(this.byRatio) && ratioOf(this.byRatio) < Infinity; ) {
      ratio = ratioOf(this.byRatio);
      const { values } = await maximise({
        program: { variables, rows: program.rows },
        objective: minus(utilities.lie, scaled(utilities.truth, ratio)),
        target: EXACT_MARGIN,
        gap: 0,
        nodes: NODES_PER_SOLVE,
        signal: this.options.signal,
      });
      if (values) await this.replay(corner, values);
    }
  }

  private async replay(corner: Corner, values: Float64Array): Promise<void> {
    const { game, liars, ranges } = this;
    const units = unitsOf(game.mechanism.market);
    const within = (need: number, range: Range): number => (ranges.silent && need < range[0] / 2 ? 0 : clamp(need, range));
    const demands = amountsIn(values, corner.parts.needs, units).map((round) =>
      round.map((row, i) => row.map((need, m) => within(need, ranges.demands[i][m]))),
    );
    const instance = this.instanceOf(corner, demands);
    const truth = truthOf(instance, liars);
    const reports = amountsIn(values, corner.parts.reports, units);
    const lie: Report = {
      valuations: corner.reported,
      demands: reportedDemands(reports, truth.demands, liars, game.rules.lies),
    };
    const episode = { ...game.episode, instance };
    const subgame = wholeEpisode({ ...game, episode }, liars);
    const [truthful] = await new WhatIf(subgame).utilities([pointOf(truth)]);
    const gain = await confirmedGain(subgame, pointOf(truth), pointOf(lie));
    this.keep({ ...this.byRatio, episode, truthful, gain, lie });
  }

  private keep(found: LocatedFinding): void {
    if (ratioOf(found) > ratioOf(this.byRatio)) this.byRatio = found;
    if (found.gain > this.byGain.gain) this.byGain = found;
  }

  private instanceOf({ valuations }: Pick<Corner, "valuations">, demands: Matrix[]): Instance {
    return { ...this.game.episode.instance, valuations, demands };
  }

  /** Nothing, if the liars can get nothing of value. */
  private encode(valuations: Matrix, box: Box): Corner | undefined {
    const { game, liars, ranges } = this;
    const { market } = game.mechanism;
    const highest = times(market.rounds, () => ranges.demands.map((row) => row.map(([, high]) => high)));
    const episode = { ...game.episode, instance: this.instanceOf({ valuations }, highest) };
    const scale = attainable(wholeEpisode({ ...game, episode }, liars));
    if (scale === 0) return undefined;
    const program = new Program<Sample>();
    const parts = encodeInstances(program, game, liars, ranges, valuations, box);
    const values = liars.map((agent) => unitsOf(market).map((unit, m) => (valuations[agent][m] * unit) / scale));
    const received = parts.truthful.map((round) => round.map((column) => liars.map((agent) => column[agent])));
    return {
      program,
      parts,
      allocations: { truth: parts.truthful, lie: parts.allocations },
      utilities: { truth: worthOf(received, values), lie: worthOf(parts.used, values) },
      scale,
      valuations,
      reported: liars.flatMap((agent) => box[agent].allowed.map(([, high]) => high)),
      gain: scale,
      ratio: Infinity,
    };
  }

  /** The search's lie, and random lies in random instances, must all be solutions. */
  private async checkEncoding(corner: Corner): Promise<void> {
    const { game, liars, ranges } = this;
    const check = (instance: Instance, demands: Matrix): Promise<void> =>
      expectEncoded(game, corner, instance, liars, { valuations: corner.reported, demands });
    await check(this.instanceOf(corner, this.byRatio.episode.instance.demands), this.byRatio.lie.demands);
    const random = streamOf(game, "proof", liars.join());
    const draw = (range: Range): number =>
      [ranges.silent ? 0 : range[0], range[1]][below(random, 5)] ?? between(random, ...range);
    for (let play = 0; play < randomPlays(game); play++) {
      const demands = times(game.mechanism.market.rounds, () => ranges.demands.map((row) => row.map(draw)));
      const instance = this.instanceOf(corner, demands);
      await check(instance, randomDemands(truthOf(instance, liars).demands, game.rules.lies, random));
    }
  }

  /** Interchangeable rivals are put in order of their first demand. A sample need not be, so this follows the checks. */
  private orderRivals({ program, parts }: Corner): void {
    const { spec, market } = this.game.mechanism;
    const kinds = kindsOf(spec, market, this.ranges).map((kind, agent) => (this.liars.includes(agent) ? -1 : kind));
    const [[first]] = parts.needs;
    for (const [agent, kind] of kinds.entries()) {
      const next = kinds.indexOf(kind, agent + 1);
      if (kind >= 0 && next >= 0) program.atMost(first[next], first[agent]);
    }
  }
}

/** The corners of the liars' ranges of valuations. That of all the lowest is left out if it only scales the highest. */
function cornersOf({ valuations }: Ranges, liars: number[]): Matrix[] {
  const ends = valuations.map((row, agent) =>
    product(row.map(([low, high]) => (liars.includes(agent) && low < high ? [high, low] : [high]))),
  );
  const corners = product(ends);
  const shapes = corners.map((corner) => {
    const own = liars.flatMap((agent) => corner[agent]);
    return own.map((value) => value / largest(own)).join();
  });
  return corners.filter((_, k) => shapes.indexOf(shapes[k]) === k);
}
