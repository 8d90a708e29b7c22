// A user's package, which .ci/install.sh compiles against the tarball and runs.
import { loadScenario, type RunOptions, run, type ScenarioDocument, solve } from "sama-arena";
import schema from "sama-arena/schema/scenario.schema.json" with { type: "json" };
import { capped } from "./plugins.js";

function expectSame(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (found !== wanted) throw new Error(`Expected ${wanted}, and found ${found}.`);
}

const document: ScenarioDocument = {
  version: 1,
  budget: 8,
  instances: [{ valuations: [[1], [1]], demands: [[[1], [6]]] }],
  lies: { demand: [0, 10] },
  strategies: ["truthful", { name: "shade", weight: 0.5 }],
};
const options: RunOptions = { strategies: [{ name: "greedy", factor: 3 }], effort: "none" };

// Agent 0 needs 1 and asks for 3, which leaves 5 for agent 1.
const { results } = await run(await loadScenario(document), { ...options, mechanisms: ["even:max-min"] });
expectSame(results[0].nsw.mean, 1 * 5);

const problem = { valuations: [[1], [1]], demands: [[1], [6]], budget: [8] };
expectSame(await solve("capped", problem, { plugins: [capped] }), [[1], [4]]);
expectSame(schema.title, "sama-arena scenario");

export const misuses = [
  // @ts-expect-error A strategy needs a name.
  () => run(document, { strategies: [{ factor: 3 }] }),
  // @ts-expect-error There is no such effort.
  () => run(document, { effort: "great" }),
  // @ts-expect-error A problem needs a budget.
  () => solve("pf", { valuations: [[1]], demands: [[1]] }),
  // @ts-expect-error The arena's own marks are not part of a definition's type.
  () => capped.isUntrusted,
];
