/**
 * The worst ratio of lying to truthful utility over every instance, by Dinkelbach's method (1967). With r the best ratio
 * known, it asks for a solution of
 *
 *     lying − r · truthful > 0
 *
 * A solution has a higher ratio, which becomes r. When there is none, r is the ceiling. Each solution is first improved
 * among those with the same binaries, where a step is only a linear program.
 *
 * If liars may need nothing, the first t rounds are an instance too. So the ceiling r[t] is proved for one round, then
 * for two, and so on, and each adds the cut `lying ≤ r[t] · truthful` on the first t rounds of the longer programs.
 */

import { type LocatedFinding, ratioOf } from "../../arena/exploit.js";
import { truthOf } from "../../market/market.js";
import { largest } from "../../support/arrays.js";
import { finite } from "../../support/statistics.js";
import { EXACT_MARGIN, PROOF_TOLERANCE } from "../../support/tolerances.js";
import { type Corner, cornersOf, type Family, mayNeedNothing } from "../model/family.js";
import type { Bounds, Ceiling, ProofOptions } from "../model/goal.js";
import { Incumbents } from "../model/incumbents.js";
import { exactly } from "../model/rational.js";
import { expectUnderCeiling } from "./checks.js";
import { CornerProgram } from "./corner.js";
import { constant } from "./program/linear.js";
import { boundOf, type MilpResult, maximise, NODES_PER_SOLVE } from "./program/solver.js";

/** What is proved of a corner so far. */
interface CornerBranch extends Corner {
  gain: number;
  ratio: number;
  /** Over the first `rounds`, `lying − ratio · truthful` is at most `bound`. */
  cuts: { rounds: number; ratio: number; bound: number }[];
}

/** `known` has a lie in one of the instances, from a search. It is given the better ones that are found. */
export async function boundEveryInstance(
  family: Family,
  known: Incumbents,
  options: ProofOptions,
): Promise<Ceiling> {
  const lead = known.byRatio;
  // A lead that needs every round would weaken the cuts, so it counts only once the last round is reached.
  const best = new Incumbents(family, {
    ...lead,
    gain: 0,
    lie: truthOf(lead.episode.instance, family.liars),
  });
  try {
    return await new Dinkelbach(family, lead, best, options).run();
  } finally {
    for (const found of [best.byRatio, best.byGain]) known.keep(found);
  }
}

class Dinkelbach {
  private readonly branches: CornerBranch[];
  private readonly rounds: number;
  private nodes = 0;

  constructor(
    private readonly family: Family,
    private readonly lead: LocatedFinding,
    private readonly best: Incumbents,
    private readonly options: ProofOptions,
  ) {
    this.rounds = family.game.mechanism.market.rounds;
    this.branches = cornersOf(family).map((corner) => ({
      ...corner,
      gain: corner.scale,
      ratio: Infinity,
      cuts: [],
    }));
  }

  async run(): Promise<Ceiling> {
    const { gap, maxGain } = this.options;
    for (let rounds = mayNeedNothing(this.family) ? 1 : this.rounds; rounds < this.rounds; rounds++)
      for (const branch of this.branches)
        await this.closeRatio(branch, await this.programOf(branch, rounds), 0);
    this.best.keep(this.lead);
    for (const branch of this.branches) {
      const encoded = await this.programOf(branch, this.rounds);
      await this.closeRatio(branch, encoded, gap);
      if (maxGain !== null) await this.closeGain(branch, encoded, maxGain);
    }
    await this.best.searchAgain();

    const tolerance = PROOF_TOLERANCE * largest(this.branches.map(({ scale }) => scale));
    const { gain, ratio } = this.ceilings();
    const { byRatio, byGain } = this.best;
    expectUnderCeiling(byGain.gain, gain, tolerance);
    if (ratio < Infinity) expectUnderCeiling(byRatio.gain, (ratio - 1) * byRatio.truthful, tolerance);
    const { ceiling, nodes } = this.bounds();
    return {
      gain: exactly(ceiling.gain),
      ratio: ceiling.ratio === null ? undefined : exactly(ceiling.ratio),
      tolerance: PROOF_TOLERANCE,
      nodes,
    };
  }

  private ceilings(): Record<"gain" | "ratio", number> {
    return {
      gain: largest(this.branches.map(({ gain }) => gain)),
      ratio: largest([1, ...this.branches.map(({ ratio }) => ratio)]),
    };
  }

  private bounds(): Bounds {
    const [gain, ratio, ceilings] = [this.best.byGain.gain, ratioOf(this.best.byRatio), this.ceilings()];
    return {
      worst: { gain, ratio: finite(ratio) },
      ceiling: { gain: Math.max(ceilings.gain, gain), ratio: finite(Math.max(ceilings.ratio, ratio)) },
      nodes: this.nodes,
    };
  }

  /** The checked program with its cuts. Real plays are put into it, the lead among them, before the rivals are ordered. */
  private async programOf(branch: CornerBranch, rounds: number): Promise<CornerProgram> {
    const encoded = new CornerProgram(this.family, branch, rounds);
    for (const cut of branch.cuts)
      encoded.program.atMost(encoded.excess(cut.ratio, cut.rounds), constant(cut.bound));
    await encoded.check();
    const { episode, lie } = this.lead;
    if (rounds === this.rounds)
      await this.polish(encoded, await encoded.solutionOf(episode.instance.demands, lie.demands));
    encoded.orderRivals();
    return encoded;
  }

  private async closeRatio(branch: CornerBranch, encoded: CornerProgram, gap: number): Promise<void> {
    // With no lie known, only the exact answer says that none exists.
    const aim = (): number => ratioOf(this.best.byRatio) + (this.best.byRatio.gain > 0 ? gap : 0);
    // The margin grows with the rounds, so that a solution cannot reach it by the margin of a cut alone.
    const margin = (EXACT_MARGIN * encoded.rounds) / this.rounds;
    let isThorough = false;
    while (aim() < Infinity && this.nodes < this.options.nodes) {
      const ratio = aim();
      const { bound, values } = await this.ask(branch, encoded, ratio, margin, isThorough ? 0 : Infinity);
      if (values) await this.polish(encoded, values);
      if (bound <= PROOF_TOLERANCE) return void branch.cuts.push({ rounds: encoded.rounds, ratio, bound });
      // A solution that no replay bears out is an error of the solver's, or rests on a tie. A better one may not.
      if (isThorough && aim() === ratio) return;
      isThorough = aim() === ratio;
    }
  }

  /** The ceiling that the ratio puts on the gain is loose, so a claim above the best gain is tested by itself. */
  private async closeGain(branch: CornerBranch, encoded: CornerProgram, claim: number): Promise<void> {
    if (branch.gain <= claim || this.best.byGain.gain > claim || this.nodes >= this.options.nodes) return;
    const { bound, values } = await this.ask(branch, encoded, 1, claim / branch.scale + EXACT_MARGIN, 0);
    if (values) await this.best.replay(encoded.decode(values));
    if (bound <= claim / branch.scale + PROOF_TOLERANCE) branch.gain = Math.min(branch.gain, claim);
  }

  /** Bounds `lying − ratio · truthful`. Over all the rounds, that lowers the branch's ceilings. */
  private async ask(
    branch: CornerBranch,
    encoded: CornerProgram,
    ratio: number,
    target: number,
    gap: number,
  ): Promise<MilpResult> {
    const { signal, onBounds, nodes } = this.options;
    const leastTruthful = Math.max(encoded.utilities.truth.range[0], 0);
    const spent = this.nodes + NODES_PER_SOLVE;
    const before = { ...branch };
    // Only the last call has a bound that was checked, so each starts from the ceilings as they were.
    const onProgress = (progress: MilpResult): void => {
      this.nodes = spent + progress.nodes;
      if (encoded.rounds === this.rounds) {
        // With `lying ≤ 1` and `lying ≤ ratio · truthful + excess`, the gain is highest where both are equalities.
        const excess = progress.bound <= PROOF_TOLERANCE ? 0 : progress.bound;
        branch.gain = Math.min(before.gain, ((ratio - 1 + excess) / ratio) * branch.scale);
        branch.ratio = Math.min(before.ratio, excess === 0 ? ratio : ratio + excess / leastTruthful);
      }
      onBounds?.(this.bounds());
    };
    const { program } = encoded;
    const outcome = await boundOf({
      program,
      objective: encoded.excess(ratio),
      target,
      gap,
      nodes: nodes - spent,
      signal,
      onProgress,
    });
    onProgress(outcome);
    return outcome;
  }

  /** Dinkelbach's method with the solution's binaries fixed. */
  private async polish(encoded: CornerProgram, solution: ArrayLike<number>): Promise<void> {
    for (let ratio = 0; ratio < ratioOf(this.best.byRatio) && ratioOf(this.best.byRatio) < Infinity; ) {
      ratio = ratioOf(this.best.byRatio);
      const { values } = await maximise({
        program: encoded.program.withBinariesOf(solution),
        objective: encoded.excess(ratio),
        target: 0,
        gap: 0,
        nodes: NODES_PER_SOLVE,
        signal: this.options.signal,
      });
      if (values) await this.best.replay(encoded.decode(values));
    }
  }
}
