import type { Registry } from "../../arena/registry.js";
import type { ScenarioDocument } from "../../scenario/schema.js";
import { type RunOptions, setUp } from "../shared/setup.js";
import { pointsOf } from "../sweep/points.js";
import { DEFAULT_MECHANISMS, FIGURES, GENERATORS, PAPER_MECHANISMS, SHAPES, TABLES } from "./layout.js";
import { Study } from "./study.js";

export type PaperOptions = Omit<RunOptions, "sample" | "search">;

export interface PaperPlan {
  tables: Study[];
  figures: Study[];
  /** A single round of PA. */
  oneRound: Study[];
  /** PF on one resource, which no lie can move, so that Theorems 1 and 2 promise a gain of exactly 0. */
  oneResource: Study[];
  /** Theorem 3's schedule, on one resource. */
  regrets: Study[];
}

const DEFAULT_EPISODES = 2000;

/** Away from the tables, welfare is measured on one episode in so many. */
const WELFARE_THINNING = 4;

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

export async function planOf(registry: Registry, options: PaperOptions): Promise<PaperPlan> {
  const { episodes = DEFAULT_EPISODES, mechanisms: chosen, effort } = options;
  const mechanisms = chosen ?? DEFAULT_MECHANISMS;
  const thinned = (by: number): number => Math.min(Math.max(Math.round(episodes / by), 2), episodes);
  const searched = (by: number): number => (effort === "none" ? 0 : thinned(by));
  const tables: Study[] = [];
  const figures: Study[] = [];
  for (const { shape, scenario, study } of TABLES) {
    const { sample, tableThinning } = SHAPES[shape];
    const setup = await setUp(registry, scenario, { ...options, mechanisms, episodes, sample }, "quick");
    tables.push(new Study(study, setup, searched(tableThinning), true));
  }
  for (const { shape, scenario, vary, studies } of FIGURES) {
    const changes = {
      mechanisms: chosen ?? PAPER_MECHANISMS,
      episodes: thinned(WELFARE_THINNING),
      sample: 1,
    };
    const { setups } = await pointsOf(registry, scenario, vary, { ...options, ...changes });
    figures.push(
      ...setups.map((setup, k) => new Study(studies[k], setup, searched(SHAPES[shape].figureThinning))),
    );
  }
  const plan: PaperPlan = { tables, figures, oneRound: [], oneResource: [], regrets: [] };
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
    plan.oneResource.push(new Study(`2x1 ${generator}`, setup, searched(SHAPES["2x2"].tableThinning), true));
    for (const agents of [2, 10]) {
      for (const rounds of REGRET_HORIZONS) {
        const cautious = await setUp(registry, scenario, { ...single, agents, rounds, lambda }, "quick");
        plan.regrets.push(new Study(`${agents}x1 ${generator}, T = ${rounds}`, cautious, 0));
      }
    }
  }
  return plan;
}
