import { expect, test } from "vitest";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { refusal, saved } from "./support.js";

// Over the first four rounds, cpu comes to 40 and gpu to 8.
const ROWS =
  "1,a,1,2\n1,b,4,0\n2,a,3,2\n2,b,4,0\n3,a,10,0\n3,b,4,4\n4,a,10,0\n4,b,4,0\n5,a,1000,0\n5,b,0,0\n";
const file = saved("demand.csv", `round,agent,cpu,gpu\n${ROWS}`);

function load(keys, overrides = {}, traceKeys = "") {
  const text = `version: 1\ntrace: { file: demand.csv, window: 2${traceKeys} }\n${keys}\n`;
  return loadScenario(saved("s.yaml", text), overrides);
}

async function instanceOf(...input: Parameters<typeof load>) {
  return episodeOf(await load(...input), 0).instance;
}

test("whole windows are the episodes, and each is forecast from the one before", async () => {
  const scenario = await load("", {}, ", supply: 0.5");
  const [first, second] = [0, 1].map((index) => episodeOf(scenario, index));
  expect(scenario).toMatchObject({ episodes: 2, rounds: 2 });
  expect(second.instance).toEqual({
    budget: [10, 2],
    valuations: [
      [0.1, 0.5],
      [0.1, 0.5],
    ],
    demands: [
      [
        [10, 0],
        [4, 4],
      ],
      [
        [10, 0],
        [4, 0],
      ],
    ],
  });
  expect(first.forecast).toBeNull();
  expect(second.forecast).toEqual({
    mean: [
      [2, 2],
      [4, 0],
    ],
    std: [
      [1, 0],
      [0, 0],
    ],
  });
  expect(scenario.lies).toEqual({
    valuation: [
      [0.025, 0.4],
      [0.125, 2],
    ],
    demand: [
      [0, 20],
      [0, 8],
    ],
  });
});

test("the notes say what was read and assumed", async () => {
  const notes = (await load("")).notes.join("\n");
  expect(notes).toContain("2 agents, 2 resources, 5 rounds (1 to 5)");
  expect(notes).toContain("Total demand: cpu 1,040; gpu 8 (1,048 in all).");
  expect(notes).toContain("2 episodes of 2 rounds; left out a short last window of 1 round.");
  expect(notes).toMatch(/0.7 of an average episode's demand \(assumed.*: cpu 14; gpu 2.8\./);
  expect(notes).toMatch(/Valuations \(assumed\).*\nForecast \(assumed\)/);
});

test("a trace given directly is one episode, named after its file", async () => {
  expect(await loadScenario(file)).toMatchObject({ name: "demand", episodes: 1, rounds: 5 });
});

test("a resource that nobody asks for has no budget and no value", async () => {
  const scenario = await loadScenario(saved("idle.csv", "round,agent,cpu,gpu\n1,a,4,0\n1,b,4,0\n"), {
    trace: { supply: 1 },
  });
  expect(episodeOf(scenario, 0).instance).toMatchObject({
    budget: [8, 0],
    valuations: [
      [0.125, 0],
      [0.125, 0],
    ],
  });
  expect(scenario.notes.join("\n")).toContain("except gpu, with no budget");
});

test("budgets and valuations by name", async () => {
  expect((await instanceOf("budget: { GPU: 5 }")).budget).toEqual([14, 5]);
  expect((await instanceOf("valuations: { gpu: 3, cpu: 1 }")).valuations).toEqual([
    [1, 3],
    [1, 3],
  ]);
  const { valuations } = await instanceOf("budget: [4, 8]\nvaluations: { b: { gpu: 3, cpu: 1 } }");
  expect(valuations).toEqual([
    [0.25, 0.125],
    [1, 3],
  ]);
});

test("an override of the supply or the budget replaces either", async () => {
  expect((await instanceOf("budget: 3", { trace: { supply: 1 } })).budget).toEqual([20, 4]);
  expect((await instanceOf("", { budget: 3 }, ", supply: 1")).budget).toEqual([3, 3]);
});

test("a stated forecast takes the place of the window before", async () => {
  expect(episodeOf(await load("forecast: none"), 1).forecast).toBeNull();
  expect(episodeOf(await load("forecast: { mean: 2, std: 1 }"), 0).forecast).toEqual({ mean: 2, std: 1 });
});

test.each([
  ["budget: { tpu: 1 }", "", /^s.yaml:3: budget.tpu is not among the resources. Use one of: cpu, gpu/],
  ["valuations:\n  c:\n    cpu: 1", "", /^s.yaml:4: valuations.c is not among the agents/],
  ["valuations: { a: { cpu: 1 } }", "", /valuations.a leaves out "gpu"/],
  ["valuations: { uniform: [0, 1] }", "", /cannot be drawn for a trace/],
  ["budget: 3", ", supply: 1", /^s.yaml:2: trace.supply has no use here/],
  ["rounds: 3", "", /^s.yaml:3: rounds has no use here.*window/],
  ["", ", group: year", /^s.yaml:2: trace.group must be one of: hour, day, week, month/],
  ["", ", agents: x", /^s.yaml:2: trace.agents is not a known key.*agent, resource/],
])("%j%s is refused", async (keys, traceKeys, message) => {
  expect(await refusal(load(keys, {}, traceKeys))).toMatch(message);
});

test("a window longer than the trace is refused", async () => {
  expect(await refusal(load("", { trace: { window: 6 } }))).toContain("Give a --window of at most 5.");
});

test("a missing trace is refused at the line that names it", async () => {
  const scenario = saved("lost.yaml", "version: 1\ntrace:\n  file: lost.csv\n");
  expect(await refusal(loadScenario(scenario))).toBe(
    "lost.yaml:3: trace.file (lost.csv) cannot be read: there is no such file or folder. Check the path.",
  );
});
