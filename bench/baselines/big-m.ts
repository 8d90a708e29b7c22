/**
 * A baseline for proofs, as a whole command that takes a `KnownRatio` as JSON. It prints the worst ratio over every
 * instance, as a textbook would find it: big-M constraints, Dinkelbach's method from r = 1, and HiGHS with its default
 * options. It shares the mechanisms' definitions with `prove`, and none of its encoding.
 *
 * Each M is as small as the market allows, and one liar stands for all of the same weight.
 */
import loadHighs from "highs";
import type { Operations } from "../../dist/mechanisms/operations.js";
import { karma } from "../../dist/mechanisms/whole/karma.js";
import { lending } from "../../dist/mechanisms/whole/lending.js";
import { sum, times } from "../../dist/support/arrays.js";
import { parseTuned } from "../../dist/support/settings.js";
import type { KnownRatio } from "../../test/support/ratios.js";

/** Coefficients by variable. The key "" holds the constant. */
type Sum = Record<string, number>;

const highs = await loadHighs();

function mix(...parts: [number, Sum][]): Sum {
  const mixed: Sum = {};
  for (const [factor, part] of parts)
    for (const [name, value] of Object.entries(part)) mixed[name] = (mixed[name] ?? 0) + factor * value;
  return mixed;
}
const number = (value: number): Sum => ({ "": value });
const less = (a: Sum, b: Sum): Sum => mix([1, a], [-1, b]);
const total = (parts: Sum[]): Sum => mix(...parts.map((part): [number, Sum] => [1, part]));
const not = (binary: Sum): Sum => less(number(1), binary);
const text = (terms: Sum): string =>
  Object.entries(terms)
    .filter(([name, value]) => name && value)
    .map(([name, value]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`)
    .join(" ");

class PlainModel {
  private readonly rows: string[] = [];
  private readonly bounds: string[] = [];
  private readonly binaries: string[] = [];

  variable(low: number, high: number): Sum {
    const name = `x${this.bounds.length}`;
    this.bounds.push(`${low} <= ${name} <= ${high}`);
    return { [name]: 1 };
  }

  binary(): Sum {
    this.binaries.push(`x${this.bounds.length}`);
    return this.variable(0, 1);
  }

  /** `a ≤ b`, or `a ≤ b + M · unless`. */
  atMost(a: Sum, b: Sum, unless: Sum = {}, bigM = 0): void {
    const row = mix([1, a], [-1, b], [-bigM, unless]);
    if (text(row)) this.rows.push(`${text(row)} <= ${-(row[""] ?? 0)}`);
  }

  maximise(objective: Sum): (terms: Sum) => number {
    const sections = ["Maximize", text(objective), "Subject To", ...this.rows, "Bounds", ...this.bounds];
    const { Status, Columns } = highs.solve([...sections, "Generals", ...this.binaries, "End"].join("\n"));
    if (Status !== "Optimal") throw new Error(`The plain model ended as ${Status}.`);
    return (terms) =>
      sum(Object.entries(terms).map(([name, value]) => value * (name ? Columns[name].Primal : 1)));
  }
}

/** No amount, floor or credit is further from 0 than `reach`, and no fill hands out more than 1. */
function plainOperations(
  model: PlainModel,
  weights: number[],
  reach: number,
  [lowest, most]: number[],
): Operations<Sum[]> {
  const widths = weights.map((weight) => weight / Math.min(...weights));
  const min = (a: Sum[], b: Sum[]): Sum[] =>
    a.map((first, i) => {
      const [least, isSecond] = [model.variable(0, 1), model.binary()];
      model.atMost(least, first);
      model.atMost(least, b[i]);
      model.atMost(first, least, isSecond, 1);
      model.atMost(b[i], least, not(isSecond), most);
      return least;
    });
  return {
    zero: weights.map(() => ({})),
    add: (a, b) => a.map((each, i) => total([each, b[i]])),
    subtract: (a, b) => a.map((each, i) => less(each, b[i])),
    scale: (a, factor) => a.map((each, i) => mix([typeof factor === "number" ? factor : factor[i], each])),
    min,
    max: (a, b) => min(a, b).map((least, i) => less(total([a[i], b[i]]), least)),
    sum: (a) => a.map(() => total(a)),
    fill([supply], floors, wanted) {
      const [level, plenty] = [model.variable(lowest, reach), model.binary()];
      const amounts = floors.map((floor, i) => {
        const [amount, full, empty] = [model.variable(0, 1), model.binary(), model.binary()];
        const height = mix([1 / widths[i], floor], [1 / widths[i], amount]);
        model.atMost(amount, wanted[i]);
        model.atMost(plenty, full);
        model.atMost(wanted[i], amount, not(full), most);
        model.atMost(level, height, full, reach - lowest);
        model.atMost(amount, {}, not(empty), 1);
        model.atMost(height, level, empty, reach - lowest);
        return amount;
      });
      model.atMost(total(amounts), supply);
      model.atMost(supply, total(amounts), plenty, 1);
      return amounts;
    },
  };
}

function plainEpisode(model: PlainModel, mechanism: string, weights: number[], reports: Sum[][]): Sum[][] {
  const { name, settings } = parseTuned(mechanism.split(":")[0]);
  const whole = [karma, lending].find((each) => each.name === name);
  const rounds = reports.length;
  const split = (amount: number): Sum[] => weights.map((weight) => number((amount * weight) / sum(weights)));
  const [capacity, share, endowment] = [weights.map(() => number(1)), split(1), split(rounds)];
  let state: Sum[][] = [];
  return reports.map((demand, round) => {
    // Only credit can be negative, and only tokens can be more than a round's capacity.
    const limits = [
      name === "karma" ? -(round + 1) : 0,
      name === "lending" ? Math.max(rounds / weights.length, 1) : 1,
    ];
    const operations = plainOperations(model, weights, round + 1, limits);
    if (whole) {
      const step = whole.piecewiseLinear(
        operations,
        { round, demand, capacity, share, endowment, state },
        { ...whole.settings, ...settings },
      );
      state = step.state;
      return step.allocation;
    }
    const [past = operations.zero] = state;
    const allocation = operations.fill(capacity, past, demand);
    state = [
      operations.scale(operations.add(past, allocation), 2 ** (-1 / (settings?.halfLife ?? Infinity))),
    ];
    return allocation;
  });
}

function plainRatio(known: KnownRatio): number {
  const { mechanism, agents, rounds, lies, coalition = 1, weights = times(agents, () => 1) } = known;
  const groups = known.weights ? times(agents, (agent) => [agent]) : [times(coalition, (agent) => agent)];
  let ratio = 1;
  for (const liars of groups) {
    const model = new PlainModel();
    const needs = times(rounds, () => times(agents, () => model.variable(0, 1)));
    const reports = needs.map((round) =>
      round.map((need, i) => (liars.includes(i) ? model.variable(0, 1) : need)),
    );
    const [honest, gamed] = [needs, reports].map((demands) =>
      plainEpisode(model, mechanism, weights, demands),
    );
    const cells = times(rounds, (t) => liars.map((i) => [t, i])).flat();
    const truthful = total(cells.map(([t, i]) => honest[t][i]));
    const lying = total(
      cells.map(([t, i]) => {
        const used = model.variable(0, 1);
        model.atMost(used, needs[t][i]);
        model.atMost(used, gamed[t][i]);
        if (lies) model.atMost(needs[t][i], reports[t][i]);
        return used;
      }),
    );
    for (;;) {
      const objective = mix([1, lying], [-ratio, truthful]);
      const value = model.maximise(objective);
      // The default tolerances allow false gains of a few millionths.
      if (value(objective) < 1e-4) break;
      ratio = value(lying) / value(truthful);
    }
  }
  return ratio;
}

console.log(plainRatio(JSON.parse(process.argv[2])));
