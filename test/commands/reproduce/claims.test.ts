import { expect, test } from "vitest";
import { samaClaims } from "../../../dist/commands/reproduce/comparisons.js";
import { Study } from "../../../dist/commands/reproduce/study.js";
import { theoremClaims } from "../../../dist/commands/reproduce/theorems.js";
import { paClaims } from "../../../dist/commands/reproduce/truthfulness.js";
import { setUp } from "../../support/jobs.js";

const setup = await setUp("paper-2x2-dense", {}, "quick");

/** A study that has been told its measurements. */
function studyOf(...results) {
  const study = new Study("made up", setup, 1, true);
  for (const entry of results) study.accumulate([entry]);
  return study;
}

const welfare = (mechanism, nsw) => ({ type: "welfare", mechanism, nsw, efficiency: [] });
const lies = (mechanism, gain, probe?) => ({ type: "lies", mechanism, full: { gain }, grid: 0, probe });
const probe = (online, oneShot, failures) => ({
  online,
  oneShot,
  correction: { pairs: 4, failures, worst: null },
});
const byId = (claims) => Object.fromEntries(claims.map((claim) => [claim.id, claim]));

test.each([
  ["a small lead in every episode, however far the episodes differ,", [0.1, 0.11, 0.1, 0.11], "held"],
  ["a small lag in every episode", [-0.1, -0.11, -0.1, -0.11], "refuted"],
  // The mean is 3.9 standard errors from 0: outside Student's 95% interval, 3.18, and within 1.5 times it.
  ["a lead that is barely significant", [1, 2, 3, 4], "undecided"],
  ["a lag of rounding", [-1e-12, -1e-12, -1e-12, -1e-12], "undecided"],
])("%s is %j", (_, leads, verdict) => {
  const theirs = [1, 5, 20, 9];
  const ours = theirs.map((nsw, episode) => nsw + leads[episode]);
  const [claim] = samaClaims([studyOf(welfare("sama:pf", ours), welfare("independent:pf", theirs))]);
  expect(claim.verdict).toBe(verdict);
  expect(claim.checks).toMatchObject([{ measured: expect.closeTo(leads.reduce((a, b) => a + b) / 4, 9) }]);
  expect(claim.evidence?.kind).toBe(verdict === "refuted" ? "command" : undefined);
});

test("what was not measured is undecided, and so is truthfulness when no lie is found", () => {
  const study = studyOf(lies("sama:pa", 0));
  const claims = [...samaClaims([studyOf()]), ...paClaims([], [study]), ...theoremClaims([study], [])];
  // Three comparisons, two claims on PA, three theorems and their assumption.
  expect(claims.map(({ verdict }) => verdict)).toEqual(Array(9).fill("undecided"));
});

test("a gain above a searched ε refutes neither theorem", () => {
  const claims = byId(theoremClaims([studyOf(lies("sama:pf", 0.6, probe(0.2, 0.1, 0)))], []));
  expect(claims["theorem-1"]).toMatchObject({
    verdict: "undecided",
    checks: [{ measured: 0.2, bound: 0.1 }],
  });
  expect(claims["theorem-2"]).toMatchObject({
    verdict: "undecided",
    checks: [{ measured: 0.6, bound: 0.5 }],
  });
});

test("a failed assumption is kept apart from a failed theorem", () => {
  const claims = byId(theoremClaims([studyOf(lies("sama:pf", 0.4, probe(0.1, 0.1, 1)))], []));
  expect(claims.correction).toMatchObject({ verdict: "refuted", checks: [{ measured: 0.25 }] });
  expect(claims["theorem-2"]).toMatchObject({ verdict: "held", checks: [{ remark: "(9) fails" }] });
});

test("regret is held to Theorem 3's formula, and refutes nothing by passing it", () => {
  // 2 · 5^1.5 · 2 agents · 1 · (0.9 / √12) / √0.1 = 15√6, about 36.74.
  const claimAt = (regret) => {
    const study = studyOf(welfare("hindsight", [99, 99]), welfare("sama:pf", [99 - regret, 99 - regret]));
    return byId(theoremClaims([], [study]))["theorem-3"];
  };
  expect(claimAt(36)).toMatchObject({
    verdict: "held",
    checks: [{ bound: expect.closeTo(15 * Math.sqrt(6), 12) }],
  });
  expect(claimAt(37)).toMatchObject({ verdict: "undecided", checks: [{ measured: 37 }] });
});
