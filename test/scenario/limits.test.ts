import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { times } from "../../dist/support/arrays.js";
import { read, refusal, saved } from "./support.js";

const load = (text) => loadScenario(saved("s.yaml", `version: 1\nbudget: 1\n${text}\n`));
const generated = (agents, resources, rounds) =>
  load(
    `agents: ${agents}\nresources: ${resources}\nrounds: ${rounds}\nvaluations: { uniform: [0, 1] }\ndemands: { uniform: [0, 1] }`,
  );

test.each([
  [10_000, 2, 5],
  [2, 100, 5],
  [2, 2, 1_000_000],
])("%i agents, %i resources and %i rounds are allowed", async (agents, resources, rounds) => {
  const scenario = await generated(agents, resources, rounds);
  expect([scenario.names.agents.length, scenario.names.resources.length, scenario.rounds]).toEqual([
    agents,
    resources,
    rounds,
  ]);
});

test.each([
  [1e12, 2, 5, /^s.yaml:3: agents has 1,000,000,000,000 agents, and the limit is 10,000\./],
  [2, 101, 5, /^s.yaml:4: resources has 101 resources, and the limit is 100\./],
  [2, 2, 1e12, /^s.yaml:5: rounds has 1,000,000,000,000 rounds, and the limit is 1,000,000\./],
  [10_000, 100, 11, /11,000,000 demands .* the limit is 10,000,000\./],
])("%d agents, %i resources and %d rounds are refused", async (agents, resources, rounds, message) => {
  expect(await refusal(generated(agents, resources, rounds))).toMatch(message);
});

test("listed instances have the same limits", async () => {
  const row = `[${times(101, () => 1)}]`;
  expect(await refusal(load(`instances: [{ valuations: [${row}], demands: [[${row}]] }]`))).toContain(
    "101 resources",
  );
});

test("a short trace that spans a huge market is refused", async () => {
  const rows = times(3000, (k) => `${k},a${k},r${k % 100},1`);
  expect(await refusal(read(["round,agent,resource,quantity", ...rows].join("\n")))).toMatch(
    /900,000,000 demands .*--group/,
  );
});

test.each([
  ["huge.csv", 200_000_001, /200,000,001 bytes, and the limit is 200,000,000\./],
  ["huge.yaml", 20_000_001, /20,000,001 bytes, and the limit is 20,000,000\./],
])("%s of %i bytes is refused unread", async (name, bytes, message) => {
  const file = saved(name, "");
  truncateSync(file, bytes);
  expect(await refusal(loadScenario(file))).toMatch(message);
});

test("a scenario of too many values is refused unparsed", async () => {
  expect(await refusal(load(`instances: [${"0,".repeat(1e6)}]`))).toContain(
    "values, and the limit is 1,000,000",
  );
});

test("an alias may be used in every instance", async () => {
  const text = `instances:\n- &one { valuations: [[1]], demands: [[[2]]] }\n${"- *one\n".repeat(300)}- { <<: *one, budget: 2 }`;
  expect((await load(text)).episodes).toBe(302);
});

test.each([
  [
    "multiply",
    `a0: &a0 [1]\n${times(20, (k) => `a${k + 1}: &a${k + 1} [${times(9, () => `*a${k}`)}]`).join("\n")}`,
    /expand past the limit/,
  ],
  ["contain themselves", "instances: &loop [*loop]", /^s.yaml:3: \*loop makes the aliases expand/],
  ["have no anchor", "instances: *lost", /^s.yaml:3: \*lost has no anchor/],
])("aliases that %s are refused", async (_, text, message) => {
  expect(await refusal(load(text))).toMatch(message);
});

test("a table of too many columns is refused from its first line", async () => {
  expect(await refusal(read(`round,${times(300_000, (k) => `a${k}`)}\n`))).toContain(
    "columns, and the limit is 50,000",
  );
});
