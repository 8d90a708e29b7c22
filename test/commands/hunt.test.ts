import { expect, test } from "vitest";
import { audit, defineSequential } from "../../dist/index.js";
import { cli, scratch } from "../support/cli.js";

const dynamic = defineSequential("dynamic", ({ budget, rounds }) => ({
  pose: ({ valuations, demands, past }) => ({
    valuations,
    demands,
    past,
    budget: budget.map((b) => b / rounds),
  }),
}));

test("a hunt tries silent rounds, where dynamic max-min gives a liar 10/9", { tags: "search" }, async () => {
  const scenario = {
    version: 1,
    agents: 3,
    resources: 1,
    rounds: 3,
    budget: 3,
    valuations: [[1], [1], [1]],
    demands: { uniform: [0.9, 1], probability: 0.5 },
  };
  const options = { plugins: [dynamic], mechanisms: ["dynamic:max-min"], episodes: 1, effort: "quick" };
  const [{ worst, witness }] = (await audit(scenario, { ...options, hunt: true })).results;
  expect(worst.ratio).toBeGreaterThan(10 / 9 - 1e-3);
  const demands = witness.episode.instance.demands.flat(2);
  expect(demands).toContain(0);
  expect(demands.filter((demand) => demand !== 0 && (demand < 0.9 || demand > 1))).toEqual([]);
});

const ONE_ROUND = {
  version: 1,
  agents: 2,
  resources: 1,
  rounds: 1,
  budget: 1,
  valuations: [[1], [1]],
  demands: { uniform: [0.1, 1] },
};

test("a hunted witness is shown with its instance in round numbers, and with no table of zeros", {
  tags: "processes",
}, async () => {
  // The scenario's own episode has no lie that pays: both agents need more than half.
  const instances = [
    { valuations: [[1], [1]], demands: [[[0.61], [0.93]]] },
    { valuations: [[1], [1]], demands: [[[0.113], [0.127]]] },
  ];
  const file = scratch(
    "s.json",
    JSON.stringify({ version: 1, budget: 1, instances, lies: { demand: [0, 0.6] } }),
  );
  const { stdout } = await cli("audit", file, "--mechanism", "independent:pa", "--hunt", "--effort", "quick");
  expect(stdout).toContain("exploitable");
  expect(stdout).not.toMatch(/pays for 0%|full gain/);
  expect(stdout).toMatch(/valuation +round 1\n +agent 0 +1 +0\.\d{1,3}\n +agent 1 +1 +0\.\d{1,3}\n/);
});

test("an audit that finds nothing says how to look harder", { tags: "processes" }, async () => {
  const file = scratch("s.json", JSON.stringify(ONE_ROUND));
  const { stdout } = await cli(
    "audit",
    file,
    "--mechanism",
    "even:max-min",
    "--episodes",
    2,
    "--effort",
    "quick",
  );
  expect(stdout).toMatch(/no-exploit-found.*--hunt.*--effort\sstandard/s);
});
