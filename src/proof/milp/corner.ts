import { truthOf } from "../../market/market.js";
import type { Instance, Report } from "../../market/types.js";
import { clamp, type Matrix, type Range, times } from "../../support/arrays.js";
import { ROUNDING } from "../../support/tolerances.js";
import { type Corner, type Family, type LieInInstance, randomDemands } from "../model/family.js";
import { reportedDemands } from "../model/incumbents.js";
import { rivalPairs } from "../model/symmetry.js";
import { type Encoding, expectEncoded, randomPlays } from "./checks.js";
import { unitsOf } from "./encoding/algebra.js";
import { type EncodedInstances, encodeInstances } from "./encoding/instances.js";
import { worthOf } from "./encoding/lie.js";
import type { LinearSchedule, Sample } from "./encoding/sample.js";
import { type Linear, minus, scaleBy } from "./program/linear.js";
import { Program } from "./program/program.js";
import { amountsIn } from "./solution.js";

/** The program of a corner's first `rounds` rounds. */
export class CornerProgram implements Encoding {
  readonly program = new Program<Sample>();
  readonly allocations: Record<keyof Sample, LinearSchedule>;
  readonly utilities: Record<keyof Sample, Linear>;
  readonly scale: number;
  private readonly parts: EncodedInstances;
  private readonly units: number[];

  constructor(
    private readonly family: Family,
    private readonly corner: Corner,
    readonly rounds: number,
  ) {
    const { game, liars, ranges } = family;
    this.scale = corner.scale;
    this.units = unitsOf(game.mechanism.market);
    this.parts = encodeInstances(
      this.program,
      game,
      liars,
      ranges,
      corner.instance.valuations,
      corner.box,
      rounds,
    );
    this.allocations = { truth: this.parts.truthful, lie: this.parts.allocations };
    this.utilities = this.utilitiesOver(rounds);
  }

  /** `lying − ratio · truthful` over the first rounds. */
  excess(ratio: number, rounds = this.rounds): Linear {
    const { truth, lie } = this.utilitiesOver(rounds);
    return minus(lie, scaleBy(truth, ratio));
  }

  /** The solution that a real lie is. */
  solutionOf(needs: Matrix[], demands: Matrix): Promise<number[]> {
    const { game, liars } = this.family;
    return expectEncoded(game, this, this.instanceOf(needs), liars, this.lieOf(demands));
  }

  /** The instance and the lie that a solution is. Nobody needs anything in the rounds that the program lacks. */
  decode(values: Float64Array): LieInInstance {
    const { game, liars, ranges } = this.family;
    const within = (need: number, range: Range): number =>
      ranges.silent && need < range[0] / 2 ? 0 : clamp(need, range);
    const found = amountsIn(values, this.parts.needs, this.units);
    const instance = this.instanceOf(
      times(game.mechanism.market.rounds, (t) =>
        ranges.demands.map((row, i) => row.map((range, m) => within(found[t]?.[i][m] ?? 0, range))),
      ),
    );
    const reports = amountsIn(values, this.parts.reports, this.units);
    return {
      instance,
      lie: this.lieOf(
        reportedDemands(reports, truthOf(instance, liars).demands, liars, game.rules.lies, ROUNDING),
      ),
    };
  }

  /** Random lies in random instances must all be solutions. */
  async check(): Promise<void> {
    for (const [needs, reports] of randomDemands(this.family, randomPlays(this.family.game)))
      await this.solutionOf(needs, reports);
  }

  /** Puts interchangeable rivals in order of their first demand. A real play need not be, so this follows the checks. */
  orderRivals(): void {
    const [round] = this.parts.needs;
    const first = round.find((column) => column.some(({ terms }) => terms.size > 0)) ?? round[0];
    for (const [earlier, later] of rivalPairs(this.family)) this.program.atMost(first[later], first[earlier]);
  }

  private utilitiesOver(rounds: number): Record<keyof Sample, Linear> {
    const { family, corner, units, parts } = this;
    const values = family.liars.map((agent) =>
      units.map((unit, m) => (corner.instance.valuations[agent][m] * unit) / corner.scale),
    );
    const received = parts.truthful.map((round) =>
      round.map((column) => family.liars.map((agent) => column[agent])),
    );
    return {
      truth: worthOf(received.slice(0, rounds), values),
      lie: worthOf(parts.used.slice(0, rounds), values),
    };
  }

  private instanceOf(demands: Matrix[]): Instance {
    return { ...this.corner.instance, demands };
  }

  private lieOf(demands: Matrix): Report {
    const valuations = this.family.liars.flatMap((agent) =>
      this.corner.box[agent].allowed.map(([, high]) => high),
    );
    return { valuations, demands };
  }
}
