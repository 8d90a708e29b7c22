// The paper's tables and figures, and the names of the studies that measure them.

import { parseVary } from "../sweep/vary.js";
import { PUBLISHED } from "./published.js";
export const PAPER_MECHANISMS = Object.keys(PUBLISHED[1]);
/** `even:pa` never gets back what PA withholds, which is the reading that comes near the printed PA rows. */
export const DEFAULT_MECHANISMS = [...PAPER_MECHANISMS, "reserve:pf", "sama:max-min", "even:pa"];

/** A search costs as much as hundreds of truthful episodes, so only one episode in so many is searched. */
export const SHAPES = {
  "2x2": { sample: 2, tableThinning: 20, figureThinning: 50 },
  "10x3": { sample: 1, tableThinning: 40, figureThinning: 200 },
};
const shapes = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

export const GENERATORS = [
  { generator: "stated", suffix: "" },
  { generator: "dense", suffix: "-dense" },
] as const;
const SWEEPS = ["alpha=0.2:1.6:0.2", "rounds=2:10:2"].map(parseVary);

/** Tables 1 and 2, each under both generators. */
export const TABLES = shapes.flatMap((shape, k) =>
  GENERATORS.map(({ generator, suffix }) => ({
    number: k + 1,
    shape,
    generator,
    scenario: `paper-${shape}${suffix}`,
    study: `${shape} ${generator}`,
  })),
);

/** Figures 2 to 5, each with a study for each value. */
export const FIGURES = shapes.flatMap((shape, k) =>
  SWEEPS.map((vary, place) => ({
    number: 2 + k * SWEEPS.length + place,
    shape,
    scenario: `paper-${shape}-dense`,
    vary,
    studies: vary.values.map((value) => `${shape} ${vary.name}=${value}`),
  })),
);
