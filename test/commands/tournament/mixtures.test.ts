import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { lineUpsOf } from "../../../dist/commands/tournament/rivals.js";
import { tournamentAnswer } from "../../../dist/commands/tournament/sentences.js";
import { defineMechanism, defineStrategy, tournament } from "../../../dist/index.js";
import { sum, times } from "../../../dist/support/arrays.js";
import { stream } from "../../../dist/support/random.js";
import { cli } from "../../support/cli.js";
import { printed } from "../../support/documents.js";
import { fold, tournamentJob } from "../../support/jobs.js";

const at = (name) => fileURLToPath(new URL(`../../fixtures/cases/tournaments/${name}`, import.meta.url));

async function shown(scenario, options) {
  const job = await tournamentJob(scenario, options);
  const summary = await fold(job);
  const text = (await printed(job, summary)).map((line) => line.trim()).join(" ");
  return { result: summary.results[0], text, answer: tournamentAnswer(job.settings, summary) };
}

test("a gain that only one seat has is shown", async () => {
  // In Karma's example A gains 1 by lying low, and B loses 1.
  const { result, text, answer } = await shown(at("asym.yaml"), { strategies: ["lie-low"] });
  expect(result.truthfulRegret.mean).toBe(0);
  expect(result.bestSeat).toMatchObject({
    agent: 0,
    strategy: "lie-low",
    gain: { mean: expect.closeTo(1, 9) },
  });
  for (const words of [text, answer]) expect(words).toContain("seat A gains 1.00 (+11%) with lie-low");
});

test("a plentiful resource hides no seat's gain", async () => {
  const { result } = await shown(at("../proofs/bytes.yaml"), { strategies: ["best-response"] });
  expect(result.bestSeat).toMatchObject({ agent: 0, gain: { mean: expect.closeTo(1, 3) } });
});

test("a strategy that cannot be told from the truth is said to be so", { tags: "processes" }, async () => {
  const flags = "--mechanism independent:pf --strategy reactive --strategy bayesian".split(" ");
  const { stdout } = await cli("tournament", at("tour.yaml"), "--plugin", at("reactive.ts"), ...flags);
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    /all bayesian \(regret 0 \[0, 0\.00\d+\]\).* bayesian cannot be told from the truth.*may in fact stay truthful/,
  );
});

/** With k of n asking for the most, each of them gets 0.3 / k, and each of the others 0.7 / (n − k). */
function lanes(agents) {
  const binomial = (n, k, p) =>
    times(k, (j) => (n - j) / (j + 1)).reduce((a, b) => a * b, 1) * p ** k * (1 - p) ** (n - k);
  const mean = (n, p, of) => sum(times(n + 1, (k) => binomial(n, k, p) * of(k)));
  const lead = (p) => mean(agents - 1, p, (k) => 0.3 / (k + 1) - 0.7 / (agents - k));
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    if (lead((low + high) / 2) > 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const welfare = (k) => ((0.3 / k) ** k * (0.7 / (agents - k)) ** (agents - k)) ** (1 / agents);
  return { share: low, geometricMean: mean(agents, low, welfare) };
}

describe("rivals draw their strategies independently", () => {
  test("in the two lanes of five agents", { tags: "processes" }, async () => {
    const { stdout } = await cli(
      "tournament",
      at("lanes.yaml"),
      "--plugin",
      at("lanes.ts"),
      "--strategy",
      "max-demand",
      "--json",
    );
    const [{ shares, regret, geometricMean, measured }] = JSON.parse(stdout).results[0].equilibria;
    const expected = lanes(5);
    expect(expected.share).toBeCloseTo(0.244, 3);
    expect([shares[1], regret.mean, geometricMean.mean]).toEqual(
      [expected.share, 0, expected.geometricMean].map((value) => expect.closeTo(value, 5)),
    );
    expect(measured.isFresh).toBe(true);
  });

  const mechanism = defineMechanism("lanes", () => ({ demands }) => {
    const big = demands.filter(([asked]) => asked >= 1).length;
    return demands.map(([asked]) => [Math.min(asked, asked >= 1 ? 0.3 / big : 0.7 / (demands.length - big))]);
  });
  const market = (agents, episodes) => ({
    ...{ version: 1, agents, resources: ["cpu"], rounds: 1, capacity: 1, valuations: { cpu: 1 }, episodes },
    ...{ demands: { uniform: [0.9, 0.9] }, lies: { demand: [0, 1] }, mechanisms: ["lanes"] },
  });

  test.each([
    ["every count of rivals", 12, 1, 4],
    ["a sample of rivals", 8, 100, 1],
  ])("with %s", { tags: "search" }, async (_, agents, episodes, digits) => {
    const { results } = await tournament(market(agents, episodes), {
      plugins: [mechanism],
      strategies: ["max-demand"],
    });
    const [{ shares, regret }] = results[0].equilibria;
    expect(shares[1]).toBeCloseTo(lanes(agents).share, digits);
    expect(regret.n).toBe(episodes);
  });

  test("and every mechanism is then ranked on the mixture's episodes", async () => {
    // The later instances are worth three times as much. On either, max-min wastes nothing and so has more welfare.
    const instances = [1, 3].map((value) => ({
      valuations: times(5, () => [value]),
      demands: [times(5, () => [0.9])],
    }));
    const scenario = { version: 1, capacity: 1, lies: { demand: [0, 1] }, instances, episodes: 1 };
    const options = {
      plugins: [mechanism],
      mechanisms: ["lanes", "independent:max-min"],
      strategies: ["max-demand"],
    };
    const { standings } = await tournament(scenario, options);
    expect(standings[0]).toMatchObject({
      mechanism: "independent:max-min",
      nsw: { mean: expect.closeTo(0.6 ** 5, 9) },
    });
  });

  test("and a strategy that pays only among mixed rivals joins them", { tags: "search" }, async () => {
    // A third lane pays well, but is open only while both others are in use.
    const three = defineMechanism("lanes", (terms) => (round) => {
      const asked = round.demands.map(([amount]) => amount);
      const isOpen = asked.includes(1) && asked.includes(0.9);
      const usual = mechanism.create(terms)(round);
      const inThird = asked.filter((amount) => amount === 0.8).length;
      return usual.map(([amount], i) => [asked[i] === 0.8 ? (isOpen ? 0.5 / inThird : 0) : amount / 2]);
    });
    const third = defineStrategy("third", { knows: "own", play: () => () => ({ demand: [0.8] }) });
    const options = { plugins: [three, third], strategies: ["max-demand", "third"] };
    const [{ shares, regret }] = (await tournament(market(5, 1), options)).results[0].equilibria;
    expect(shares[2]).toBeGreaterThan(0.2);
    expect(regret.mean).toBeLessThan(1e-4);
  });
});

test.each([400, 20, 4])("%d line-ups weigh each count of rivals by its chance", (most) => {
  const shares = [0.5, 0, 0.3, 0.2];
  const random = stream("line-ups", most);
  const lineUps = times(most > 4 ? 1 : 20_000, () => lineUpsOf(shares, 4, most, random).lineUps).flat();
  const weights = lineUps.map(({ rivals, logFactor }) =>
    rivals.reduce((weight, k) => weight * shares[k], Math.exp(logFactor)),
  );
  const allDiffer = sum(weights.filter((_, k) => new Set(lineUps[k].rivals).size === 3));
  expect(allDiffer / sum(weights)).toBeCloseTo(6 * 0.5 * 0.3 * 0.2, most > 4 ? 12 : 2);
});
