import type { Effort } from "../../arena/effort.js";
import type { Draw } from "../../market/distribution.js";
import { episodeOf, type Source } from "../../scenario/scenario.js";
import type { Ranges } from "../../search/joint-space.js";
import { type Matrix, type Range, times } from "../../support/arrays.js";
import { combinations } from "../shared/agents.js";
import type { Setup } from "../shared/setup.js";
import type { HuntUnit } from "./hunt.js";

/** Independent hunts for each mechanism. */
const RESTARTS: Record<Effort, number> = { none: 0, quick: 8, standard: 16, deep: 32 };

/** Each hunt sets out from one of the scenario's episodes, with its budget and forecast. Agents, or coalitions
 * of `size`, take turns to lie. */
export function huntUnits({ scenario, rules, settings }: Setup, size = 1): HuntUnit[] {
  const { source, mechanisms, names } = scenario;
  const { silent, ...ranges } = rangesOf(source);
  const restarts = RESTARTS[settings.search.effort];
  const groups: number[][] = [];
  for (const group of combinations(names.agents.length, size)) if (groups.push(group) === restarts) break;
  return times(restarts, (restart) => {
    const start = episodeOf(scenario, source.kind === "listed" ? restart % scenario.episodes : restart);
    const episode = { ...start, index: scenario.episodes + restart };
    const liars = groups[restart % groups.length];
    return mechanisms.map(
      (mechanism): HuntUnit => ({
        task: "hunt",
        mechanism,
        episode,
        agent: liars[0],
        coalition: size > 1 ? liars : undefined,
        ranges,
        rules,
        derived: { silent },
      }),
    );
  }).flat();
}

/** A generator's own ranges; for instances and traces, from each resource's least value to its largest. */
export function rangesOf(source: Source): Ranges {
  if (source.kind === "generated") {
    const reach = ({ uniform: [low, high], scale }: Draw): Range[][] =>
      scale.map((row) => row.map((factor) => [factor * low, factor * high]));
    const { valuations, demands } = source.distribution;
    const drawn = reach(demands.probability > 0 ? demands : { ...demands, uniform: [0, 0] });
    return {
      valuations: reach(valuations),
      demands: drawn,
      silent: demands.probability < 1,
    };
  }
  const span = (matrices: Matrix[]): Range[][] => {
    const rows = matrices.flat();
    const extreme = (pick: typeof Math.min, m: number): number =>
      rows.reduce((so, row) => pick(so, row[m]), rows[0][m]);
    const ranges = rows[0].map((_, m): Range => [extreme(Math.min, m), extreme(Math.max, m)]);
    return matrices[0].map(() => ranges);
  };
  const instances = source.episodes.map(({ instance }) => instance);
  return {
    valuations: span(instances.map(({ valuations }) => valuations)),
    demands: span(instances.flatMap(({ demands }) => demands)),
  };
}
