import type { Registry } from "../../arena/registry.js";
import type { ScenarioDocument } from "../../scenario/schema.js";
import { type RunOptions, setUp } from "../shared/setup.js";
import { pointsOf } from "../sweep/points.js";
import { parseVary } from "../sweep/vary.js";
import { PUBLISHED } from "./published.js";
import { Study } from "./study.js";
import type { PaperFigure, PaperTable } from "./summary.js";

export type PaperOptions = Omit<RunOptions, "sample" | "search">;

export interface Plan {
  tables: (Pick<PaperTable, "number" | "shape" | "generator" | "scenario"> & { study: Study })[];
  figures: (Omit<PaperFigure, "results"> & { studies: Study[] })[];
  /** A single round of PA. */
  oneRound: Study[];
  /** PF on one resource, which no lie can move, so that Theorems 1 and 2 promise a gain of exactly 0. */
  oneResource: Study[];
  /** Theorem 3's schedule, on one resource. */
  regrets: Study[];
}

const DEFAULT_EPISODES = 2000;
const PAPER_MECHANISMS = Object.keys(PUBLISHED[1]);
/** `even:pa` never gets back what PA withholds, which is the reading that comes near the printed PA rows. */
const OUR_MECHANISMS = ["reserve:pf", "sama:max-min", "even:pa"];

/** A search costs as much as hundreds of truthful episodes, so only one episode in so many is searched. */
const SHAPES = [
  { shape: "2x2", table: 1, figures: [2, 3], sample: 2, tableThinning: 20, figureThinning: 50 },
  { shape: "10x3", table: 2, figures: [4, 5], sample: 1, tableThinning: 40, figureThinning: 200 },
] as const;
/** Away from the tables, welfare is measured on one episode in so many. */
const WELFARE_THINNING = 4;
const GENERATORS = [
  { generator: "stated", suffix: "" },
  { generator: "dense", suffix: "-dense" },
] as const;
const SWEEPS = ["alpha=0.2:1.6:0.2", "rounds=2:10:2"];

/** NSW grows as T to the power N, and Theorem 3's bound only as T^(3/2), so long horizons are its real test. */
const REGRET_HORIZONS = [5, 20, 40];
/** Theorem 3's ξ. */
export const FAILURE_PROBABILITY = 0.1;

const ONE_ROUND: ScenarioDocument = {
  version: 1,
  budget: 1,
  instances: [{ valuations: [[1], [1]], demands: [[[0.25], [1]]] }],
  lies: { valuation: [0.1, 1], demand: [0, 1] },
};

export async function planOf(registry: Registry, options: PaperOptions): Promise<Plan> {
  const { episodes = DEFAULT_EPISODES, mechanisms: chosen, effort } = options;
  const mechanisms = chosen ?? [...PAPER_MECHANISMS, ...OUR_MECHANISMS];
  const thinned = (by: number): number => Math.min(Math.max(Math.round(episodes / by), 2), episodes);
  const searched = (by: number): number => (effort === "none" ? 0 : thinned(by));
  const tables: Plan["tables"] = [];
  const figures: Plan["figures"] = [];
  for (const { shape, table, sample, tableThinning, figureThinning, figures: numbers } of SHAPES) {
    for (const { generator, suffix } of GENERATORS) {
      const scenario = `paper-${shape}${suffix}`;
      const setup = await setUp(registry, scenario, { ...options, mechanisms, episodes, sample }, "quick");
      const study = new Study(`${shape} ${generator}`, setup, searched(tableThinning), true);
      tables.push({ number: table, shape, generator, scenario, study });
    }
    for (const [index, vary] of SWEEPS.map(parseVary).entries()) {
      const scenario = `paper-${shape}-dense`;
      const changes = {
        mechanisms: chosen ?? PAPER_MECHANISMS,
        episodes: thinned(WELFARE_THINNING),
        sample: 1,
      };
      const { setups } = await pointsOf(registry, scenario, vary, { ...options, ...changes });
      const studies = setups.map(
        (setup, k) => new Study(`${shape} ${vary.name}=${vary.values[k]}`, setup, searched(figureThinning)),
      );
      figures.push({ number: numbers[index], shape, scenario, vary, studies });
    }
  }
  const plan: Plan = { tables, figures, oneRound: [], oneResource: [], regrets: [] };
  if (effort !== "none" && mechanisms.some((name) => name.endsWith(":pa"))) {
    const setup = await setUp(
      registry,
      ONE_ROUND,
      { ...options, mechanisms: ["independent:pa"], episodes: 1 },
      "quick",
    );
    plan.oneRound.push(new Study("one round", setup, 1));
  }
  if (!mechanisms.includes("sama:pf")) return plan;
  const single = { ...options, mechanisms: ["sama:pf"], resources: 1, episodes: thinned(WELFARE_THINNING) };
  const lambda = 1 / Math.sqrt(FAILURE_PROBABILITY);
  for (const { generator, suffix } of GENERATORS) {
    const scenario = `paper-2x2${suffix}`;
    const setup = await setUp(registry, scenario, single, "quick");
    plan.oneResource.push(new Study(`2x1 ${generator}`, setup, searched(SHAPES[0].tableThinning), true));
    for (const agents of [2, 10]) {
      for (const rounds of REGRET_HORIZONS) {
        const cautious = await setUp(registry, scenario, { ...single, agents, rounds, lambda }, "quick");
        plan.regrets.push(new Study(`${agents}x1 ${generator}, T = ${rounds}`, cautious, 0));
      }
    }
  }
  return plan;
}
