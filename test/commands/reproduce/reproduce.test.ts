import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { replay } from "../../../dist/library.js";
import { readWitness } from "../../../dist/properties/witness.js";
import { cli, scratch } from "../../support/cli.js";
import { printed } from "../../support/documents.js";
import { fold, reproduceJob, runJob } from "../../support/jobs.js";

/** From an independent implementation, over 2,000 or more episodes at 2x2 and 200 or more at 10x3. */
const KNOWN_NSW = {
  "sama:pf": [1.16, 2.29, 927, 15_500],
  "sama:pa": [1.03, 2.02, 365, 3270],
  "independent:pf": [1.36, 1.86, 702, 1620],
  "independent:pa": [1.33, 1.84, 487, 1270],
  "sama:max-min": [1.11, 1.84, 535, 1320],
  "reserve:pf": [1.38, 2.45, 1130, 17_000],
  hindsight: [1.49, 2.52, 1420, 17_500],
};

test("the tables' NSW is within three standard errors of an independent implementation's", async () => {
  const mechanisms = Object.keys(KNOWN_NSW).slice(0, -1);
  const job = await reproduceJob({ mechanisms, episodes: 200, effort: "none" });
  const { tables } = await fold(
    job,
    ({ study, first }) =>
      /^(2x2|10x3) (stated|dense)$/.test(study) && (study.startsWith("2x2") || first < 50),
  );
  expect(tables.map(({ results }) => results.map(({ mechanism }) => mechanism))).toEqual(
    Array(4).fill(mechanisms),
  );
  for (const [k, { results, hindsightNsw, shape }] of tables.entries()) {
    for (const { mechanism, nsw } of [...results, { mechanism: "hindsight", nsw: hindsightNsw }]) {
      // Fewer episodes would widen the error, and so hide a wrong mean.
      if (shape === "2x2") expect(nsw.n).toBe(200);
      else expect(nsw.n).toBeGreaterThanOrEqual(50);
      const error = nsw.std * Math.sqrt(1 / nsw.n + 1 / (shape === "2x2" ? 2000 : 200));
      expect(Math.abs(nsw.mean - KNOWN_NSW[mechanism][k]), `${mechanism} ${shape}`).toBeLessThan(3 * error);
    }
  }
});

test("a table holds what run measures, and PA's witnesses replay", { tags: "processes" }, async () => {
  const options = { mechanisms: ["sama:pa"], episodes: 2 };
  const job = await reproduceJob(options);
  const summary = await fold(job, ({ study }) => ["2x2 dense", "one round"].includes(study));
  const { results, hindsightNsw } = summary.tables[1];
  const run = async (search) =>
    (await fold(await runJob("paper-2x2-dense", { ...options, search }))).results[0];
  const [ours, grid] = [await run("adaptive"), await run("grid")];
  expect(results[0]).toMatchObject({
    nsw: ours.nsw,
    efficiency: ours.efficiency,
    exploitability: { full: ours.exploitability.full, grid: grid.exploitability.full },
    printed: { nsw: { mean: 1, std: 0.77 }, efficiency: { mean: 0.5439 } },
  });
  expect(hindsightNsw.mean).toBeCloseTo(ours.hindsightNsw.mean, 9);
  const claims = summary.claims.filter(({ id }) => id.startsWith("pa-"));
  expect(claims.map(({ verdict }) => verdict)).toEqual(["refuted", "refuted"]);
  expect(claims[0].checks[0].measured).toBeCloseTo(1 / 16, 12);
  for (const { evidence } of claims) {
    const witness = await readWitness(scratch("witness.json", JSON.stringify(evidence.witness)));
    expect((await replay(witness)).holds).toBe(true);
  }
  // As after an interruption, most of this has not been measured.
  const text = (await printed(job, summary)).join("\n");
  expect(text).toMatch(/Table 1.*SAMA\(PA\).*refuted/s);
  expect(text).not.toMatch(/NaN|undefined|null/);
});

test("the command writes its page, and gives four tables and four figures", {
  tags: "processes",
}, async () => {
  const page = scratch("page.html");
  const flags = ["--episodes", 2, "--effort", "none", "--mechanism", "sama:pf", "--jobs", 1, "--json"];
  const { status, stdout } = await cli("reproduce", ...flags, "--html", page);
  expect(status).toBe(0);
  const { tables, figures } = JSON.parse(stdout);
  expect(tables.map(({ scenario }) => scenario).join()).toBe(
    "paper-2x2,paper-2x2-dense,paper-10x3,paper-10x3-dense",
  );
  expect(figures.map(({ number, results }) => [number, results.length]).join(" ")).toBe("2,8 3,5 4,8 5,5");
  expect(readFileSync(page, "utf8")).toMatch(/^<!doctype html>/);
});
