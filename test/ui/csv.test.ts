import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { loadReporter } from "../../dist/commands/table.js";
import { csv } from "../../dist/ui/csv.js";
import { byAgent, cluster, PA_TRAP } from "../support/games.js";
import { auditJob, fold, proveJob, runJob, sweepJob, tournamentJob } from "../support/jobs.js";

const MANUAL = readFileSync("docs/reports.md", "utf8");
const near = (value) => expect.closeTo(value, 6);

/** PA gives the agents 3/16 and 3/4 of the 1/4 and 1 that they need. Only the first can gain: 1/16, by asking for 1/2. */
const TRAP = { ...PA_TRAP, name: "=cmd()", agents: ["+Ann", 'Bo, "B"'] };

async function rowsOf(pending) {
  const job = await pending;
  const { csv: write } = await loadReporter(job.command);
  const rows = parse(write(job.settings, await fold(job)), { columns: true, cast: true });
  for (const column of Object.keys(rows[0]))
    expect(MANUAL).toContain(`\`${column.replace(/_(low|high)$/, "")}\``);
  return rows;
}

test("a run has a row for each agent, with names as text and what was not measured empty", async () => {
  const twice = { ...TRAP, instances: [...TRAP.instances, ...TRAP.instances] };
  const shared = { scenario: "'=cmd()", mechanism: "independent:pa", episodes: 2, full_exploitability: "" };
  const nsw = near((3 / 16) * (3 / 4));
  expect(await rowsOf(runJob(twice, { effort: "none" }))).toMatchObject([
    // A quota is half of the budget, of which the first agent can use a half.
    { ...shared, nsw, nsw_low: nsw, agent: 0, agent_name: "'+Ann", agent_versus_quota: near(3 / 4) },
    {
      ...shared,
      nsw,
      agent: 1,
      agent_name: 'Bo, "B"',
      agent_versus_quota: near(3 / 2),
      agent_episodes_searched: 0,
    },
  ]);
});

test("an audit has the verdict beside each agent's gain", async () => {
  const shared = {
    verdict: "exploitable",
    coalition: 1,
    worst_gain: near(1 / 16),
    worst_ratio: near(4 / 3),
    ceiling_gain: near(1 / 4),
    full_exploitability: near(1 / 32),
    full_exploitability_low: "",
    pays_off: 0.5,
  };
  expect(await rowsOf(auditJob(TRAP, { effort: "quick" }))).toMatchObject([
    { ...shared, agent_full_exploitability: near(1 / 16), agent_full_ratio: near(4 / 3) },
    { ...shared, agent_full_exploitability: 0, agent_full_ratio: 1 },
  ]);
});

test("a proof has its scope beside its ceiling", async () => {
  const scenario = cluster(1, byAgent([1], [1]), { mechanisms: ["independent:max-min"] });
  expect(await rowsOf(proveJob(scenario, { lies: { direction: "under" } }))).toMatchObject([
    {
      ...{ episodes: 1, scope: "episodes", lie_about: "demands", lie_direction: "under" },
      ...{ verdict: "no-exploit-exists", ceiling_gain: 0, ceiling_ratio: 1, proofs: 2, closed: 2 },
    },
  ]);
});

test("a tournament has a row for each strategy, the best first", async () => {
  const job = tournamentJob(TRAP, { strategies: ["best-response"] });
  const rows = await rowsOf(job);
  expect(rows).toMatchObject([
    { mechanism_rank: 1, strategy: "best-response", strategy_rank: 1, strategy_gain: near(1 / 32) },
    { mechanism_rank: 1, strategy: "truthful", strategy_gain: 0, truthful_utility: near(15 / 32) },
  ]);
  // The truth earns less against any rival, so it dies out.
  expect(rows.map((row) => Math.round(row.strategy_equilibrium_share))).toEqual([1, 0]);
});

test("a sweep keeps its columns, whatever its parameter is called", async () => {
  const job = await sweepJob(TRAP, { vary: "alpha=1:1:1", effort: "none" });
  const summary = { ...(await fold(job)), vary: { name: "waste", values: [1] } };
  const figures =
    "nsw geometric_mean efficiency waste hindsight_nsw full_exploitability online_exploitability demand_met"
      .split(" ")
      .map((name) => `${name},${name}_low,${name}_high`);
  expect((await loadReporter("sweep")).csv(job.settings, summary).split("\r\n")[0]).toBe(
    `scenario,waste,mechanism,episodes,${figures},version`,
  );
});

test("a number keeps every digit, and one that is not finite is an empty cell", () => {
  expect(csv([[0.1 + 0.2, 1e-300, Number.NaN, Infinity, null]])).toBe("0.30000000000000004,1e-300,,,\r\n");
});
