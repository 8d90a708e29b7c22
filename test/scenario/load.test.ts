import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { bundledScenarios } from "../../dist/scenario/load/read.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { fixture, folder, refusal, saved } from "./support.js";

const GENERATED = `version: 1
agents: [Ann, Zoë]
resources: [cpu, gpu]
rounds: 5
budget: { alpha: 0.5 }
valuations: { uniform: [0.1, 1] }
demands: { uniform: [0, 2], probability: 0.5 }
`;
const LISTED = `version: 1
budget: [6]
instances:
  - valuations: [[1], [2]]
    demands:
      - [[2], [0]]
      - [[2], [4]]
`;
const load = (content, overrides = {}) => loadScenario(saved("s.yaml", content), overrides);

test.each(bundledScenarios())("%s loads under its own name", async (name) => {
  expect((await loadScenario(name)).name).toBe(name);
});

test("a generated scenario has its defaults and its exact forecast", async () => {
  const scenario = await load(GENERATED);
  expect(scenario).toMatchObject({
    name: "s",
    episodes: 200,
    seed: 1,
    mechanisms: ["sama:pf", "independent:pf"],
  });
  expect(scenario.lies).toEqual({
    valuation: [
      [0.1, 1],
      [0.1, 1],
    ],
    demand: [
      [0, 2],
      [0, 2],
    ],
  });
  const { instance, forecast } = episodeOf(scenario, 3);
  expect(instance.budget).toEqual([2.5, 2.5]);
  // E[x] = 1/2 and E[x²] = 2/3.
  expect(forecast.mean[0][0]).toBe(0.5);
  expect(forecast.std[0][0]).toBeCloseTo(Math.sqrt(2 / 3 - 1 / 4), 12);
  expect(episodeOf(await load(GENERATED), 3).instance).toEqual(instance);
  expect(episodeOf(await load(GENERATED, { seed: 2 }), 3).instance).not.toEqual(instance);
});

test("a generated scenario takes budgets and valuations by name", async () => {
  const named = GENERATED.replace("{ alpha: 0.5 }", "{ gpu: 1, cpu: 2 }").replace(
    "{ uniform: [0.1, 1] }",
    "{ Zoë: { cpu: 3, gpu: 4 }, Ann: { gpu: 2, cpu: 1 } }",
  );
  expect(episodeOf(await load(named), 0).instance).toMatchObject({
    budget: [2, 1],
    valuations: [
      [1, 2],
      [3, 4],
    ],
  });
});

test("listed instances are the episodes, each with its own budget if it has one", async () => {
  const text = `${LISTED}  - { budget: 9, valuations: [[1], [1]], demands: [[[1], [1]], [[1], [1]]] }\n`;
  const scenario = await load(text, { episodes: 5 });
  expect(scenario).toMatchObject({ episodes: 2, lies: { valuation: [[0.25, 8]], demand: [[0, 8]] } });
  expect(scenario.notes).toEqual(["5 episodes were asked for, and the data holds 2."]);
  expect([0, 1].map((index) => episodeOf(scenario, index).instance.budget)).toEqual([[6], [9]]);
  expect(episodeOf(scenario, 0).forecast).toBeNull();
});

test.each([
  ["a byte-order mark", `\ufeff${GENERATED}`],
  ["UTF-16", iconv.encode(`\ufeff${GENERATED}`, "utf-16le")],
  ["Windows-1252", iconv.encode(GENERATED, "windows-1252")],
  ["CRLF", GENERATED.replaceAll("\n", "\r\n")],
  ["CR", GENERATED.replaceAll("\n", "\r")],
  ["no-break spaces", GENERATED.replaceAll(" ", "\u00a0")],
  ["an accent stored apart", GENERATED.normalize("NFD")],
])("a scenario with %s is the same scenario", async (_, content) => {
  expect(await load(content)).toEqual(await load(GENERATED));
});

test.each([
  ["an unknown key", `${GENERATED}lie:\n  demand: [0, 1]\n`, /^s.yaml:8: lie is not a known key.* lies,/],
  [
    "an unknown inner key",
    GENERATED.replace("probability", "chance"),
    /^s.yaml:7: demands.chance is not a known key.*probability/,
  ],
  ["a misspelt alpha", GENERATED.replace("alpha", "alpah"), /^s.yaml:5: budget.alpah .*alpha: 0.5/],
  ["a misspelt uniform", GENERATED.replace("uniform", "unifrom"), /^s.yaml:6: valuations.unifrom .*uniform/],
  [
    "a range the wrong way round",
    GENERATED.replace("0.1, 1", "1, 0.1"),
    /^s.yaml:6: valuations.uniform has its ends/,
  ],
  [
    "a negative number",
    LISTED.replace("[4]", "[-4]"),
    /^s.yaml:7: instances\[0\].demands\[1\]\[1\]\[0\] must not be negative/,
  ],
  ["a negative alpha", GENERATED.replace("0.5", "-1"), /^s.yaml:5: budget.alpha must not be negative/],
  ["infinity", LISTED.replace("[6]", "[.inf]"), /^s.yaml:2: budget\[0\] must be a number/],
  ["a number that would overflow", LISTED.replace("[6]", "[1e308]"), /^s.yaml:2: budget\[0\] is too large/],
  [
    "a ragged array",
    LISTED.replace("[4]", "[4, 5]"),
    /^s.yaml:7: instances\[0\].demands\[1\]\[1\] has length 2, not 1/,
  ],
  [
    "a flat array",
    LISTED.replace("[[1], [2]]", "[1, 2]"),
    /^s.yaml:4: instances\[0\].valuations\[0\] must be a list/,
  ],
  [
    "a ragged forecast",
    `${LISTED}forecast: { mean: [[1]], std: 0 }\n`,
    /^s.yaml:8: forecast.mean has length 1, not 2/,
  ],
  [
    "a count that disagrees",
    `${LISTED}agents: 3000000000\n`,
    /^s.yaml:8: agents counts 3000000000, and the instances have 2/,
  ],
  ["a repeated name", GENERATED.replace("Zoë", "Ann"), /^s.yaml:2: agents\[1\] repeats "Ann"/],
  ["a missing key", GENERATED.replace("rounds: 5\n", ""), /^s.yaml: rounds is missing/],
  ["a later version", LISTED.replace("1", "2"), /^s.yaml:1: version must be 1/],
  ["two sources", `${LISTED}trace: { file: x.csv }\n`, /both instances and trace/],
  ["no source", "version: 1\n", /no source of episodes/],
  ["a repeated key", `${LISTED}budget: 3\n`, /^s.yaml:8: .*unique/],
  ["bad syntax after CR line ends", "version: 1\rseed: 1\r\tname: x\r", /^s.yaml:3: /],
  ["a number in quotes", `${LISTED}seed: "3"\n`, /^s.yaml:8: seed .*no quotes/],
  ["a key with no value", `${LISTED}name:\n`, /^s.yaml:8: name has no value/],
  ["a Markdown fence", `\`\`\`yaml\n${LISTED}`, /^s.yaml:1 is a Markdown fence/],
  ["a comment after two slashes", '// Mine\n{ "version": 1 }', /^s.yaml:1 is a comment/],
  ["two documents", `${LISTED}---\n${LISTED}`, /^s.yaml:8 starts a second document/],
  ["an empty file", "", /must be a mapping/],
])("%s is refused", async (_, content, message) => {
  expect(await refusal(load(content))).toMatch(message);
});

test("a missing file, a folder and a trace's flag are refused", async () => {
  expect(await refusal(loadScenario("nowhere.yaml"))).toMatch(/no file or bundled scenario.*paper-2x2/);
  expect(await refusal(loadScenario(folder))).toContain("is a folder");
  expect(await refusal(load(LISTED, { trace: { window: 2 } }))).toContain("--window is for traces");
});

test("a limit on lies keeps the scenario's ranges, even when it is undefined", async () => {
  const stated = `${GENERATED}lies: { demand: [0, 9] }\n`;
  for (const lies of [{ direction: "under" }, { about: undefined }])
    expect((await load(stated, { lies })).lies.demand[0]).toEqual([0, 9]);
  expect((await load(stated, { lies: { valuation: [1, 2] } })).lies.demand[0]).toEqual([0, 2]);
});

test.each([
  [{ trace: "demand.csv" }, /trace must be like/],
  [{ capacity: 1, instances: {} }, /instances/],
  [
    { capacity: 1, instances: [{ valuations: [[1]], demands: [[[1]]], bugdet: 1 }] },
    /bugdet is not a known key/,
  ],
])("the malformed options %j are refused", async (overrides, message) => {
  await expect(load(LISTED, overrides)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("a share in place of a job log's budget is still a stock", async () => {
  const document = { version: 1, budget: 5, trace: { file: saved("jobs.swf", fixture("jobs.swf")) } };
  const scenario = await loadScenario(document, { trace: { supply: 0.5 } });
  expect(episodeOf(scenario, 0).instance.capacity).toBeUndefined();
});
