import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import stringWidth from "string-width";
import { describe, expect, onTestFinished, test } from "vitest";
import { AuditBoard } from "../../dist/commands/audit/board.js";
import { reproduceBoard } from "../../dist/commands/reproduce/board.js";
import { RunBoard } from "../../dist/commands/run/board.js";
import { sweepBoard } from "../../dist/commands/sweep/board.js";
import { tournamentBoard } from "../../dist/commands/tournament/board.js";
import { roundUtility } from "../../dist/market/utility.js";
import { sum, times } from "../../dist/support/arrays.js";
import { divertMessages, relayLines } from "../../dist/support/messages.js";
import { timelineOf } from "../../dist/ui/dashboard/drawing/bars.js";
import { plot } from "../../dist/ui/dashboard/drawing/plot.js";
import { figure } from "../../dist/ui/format.js";
import { linesOf, watch, watched } from "../support/dashboard.js";
import { single } from "../support/games.js";
import { auditJob, reproduceJob, runJob, sweepJob, tournamentJob } from "../support/jobs.js";

/** In each round PA gives the first agent 3/16 for the truth, and all of its 1/4 for a lie. */
const SCENARIO = single(
  [2],
  [[1], [1]],
  times(2, () => [[0.25], [1]]),
  { agents: ["東京".repeat(60), "\u001b[2Jrival"], name: `\u001b[2J${"wide ".repeat(40)}` },
);
const OPTIONS = { mechanisms: ["even:pa", "even:pf"], effort: "quick" };
const run = () => runJob(SCENARIO, { ...OPTIONS, strategies: ["best-response"] });
const audit = () => auditJob(SCENARIO, OPTIONS);
const textOf = (live, width = 160, height = 50) => linesOf(live, width, height).join("\n");

describe.each([
  ["run", () => new RunBoard(), run],
  ["audit", () => new AuditBoard(), audit],
  [
    "tournament",
    () => tournamentBoard,
    () => tournamentJob(SCENARIO, { ...OPTIONS, strategies: ["greedy"] }),
  ],
  ["sweep", () => sweepBoard, () => sweepJob(SCENARIO, { ...OPTIONS, vary: "supply=0.4:0.8:0.2" })],
  [
    "reproduce",
    () => reproduceBoard,
    () => reproduceJob({ episodes: 1, mechanisms: ["independent:pa"], effort: "none" }),
  ],
])("%s", (_, board, job) => {
  test.each([0, 6])("after %d units, fills any terminal exactly, with text alone", async (units) => {
    const { live } = await watched(board(), job(), units);
    live.onMessage("\u001b]0;title\u0007");
    for (const [width, height] of [
      [160, 50],
      [80, 24],
      [60, 10],
      [24, 9],
      [5, 3],
      [1, 1],
    ]) {
      const frame = live.frame({ width, height }, true);
      const spans = [frame.header, ...frame.panels.map(({ title, lines }) => [title, ...lines])].flat(2);
      expect(spans.map(({ text }) => text).join("")).not.toMatch(/\p{Cc}|NaN|undefined/u);
      const lines = linesOf(live, width, height);
      expect(lines).toHaveLength(height);
      expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
      const panelRows = width >= 60 ? lines.slice(frame.header.length, -1) : [];
      expect(panelRows.map((line) => stringWidth(line))).toEqual(panelRows.map(() => width));
      live.onKey("tab");
    }
  });
});

test("a run opens with its finding, and shows each mechanism, the episode and the best lie in words", async () => {
  const text = textOf((await watched(new RunBoard(), run())).live);
  // One of the two agents gains 1/8. Under PF they get 1/2 and 3/2.
  expect(text).toMatch(
    /^.*\n.*\nSo far: The lies found gain most under Even\(PA\): 0\.0625 on average\. Even\(PF\) .* NSW 0\.750/,
  );
  expect(text).toMatch(/▸ A Even\(PA\) +0\.0625[\s\S]*B Even\(PF\) +0 [\s\S]*round 1 of 2/);
  expect(text).toMatch(/Best lie under Even\(PA\)/);
});

test("an audit plays the best lie beside the truth, a round for each n", async () => {
  const { live, job } = await watched(new AuditBoard(), audit());
  const trials = job.summary(true).results[0].trials.toLocaleString("en");
  expect(textOf(live)).toMatch(new RegExp(`Even\\(PA\\) +exploitable +0.125 +\\+33% +${trials} `));
  expect(textOf(live)).toMatch(
    /round 1 of 2.*\n. TRUTH {2}utility 0\.188 +LIE {2}utility 0\.250 {2}\+0\.0625 /,
  );
  live.onKey("n");
  expect(live.held.value).toBe(true);
  expect(textOf(live)).toMatch(/PAUSED[\s\S]*round 2 of 2.*\n.* 0\.375 +LIE {2}utility 0\.500 {2}\+0\.125 /);
  live.onKey("j");
  expect(textOf(live)).toMatch(/▸ B Even\(PF\) +none found[\s\S]*No lie that pays/);
  live.onKey(" ");
  expect(live.held.value).toBe(false);
});

test("what a lie received is worth its gain, for one agent and for a coalition", async () => {
  const options = { mechanisms: ["sama:pa"], episodes: 1, effort: "quick", coalition: 2 };
  const { entries, live } = await watched(new AuditBoard(), auditJob("paper-2x2-dense", options), 1);
  const gainers = entries.filter(({ kind, gain }) => kind !== "online" && gain > 0);
  expect(gainers.map(({ kind }) => kind)).toEqual(["full", "full", "coalition"]);
  for (const { agent, coalition = [agent], received, truthful, gain } of gainers) {
    const worth = (joint, t) =>
      coalition.map((i, k) => roundUtility(entries[0], i, t, joint.slice(2 * k, 2 * k + 2)));
    expect(sum(received.flatMap(worth))).toBeCloseTo(truthful + gain, 9);
  }
  for (const key of "nnnn") live.onKey(key);
  const { truthful, gain } = gainers[2];
  expect(textOf(live)).toContain(`LIE  utility ${figure(truthful + gain)}  +${figure(gain)}`);
});

test("a finding counts at once, before its episode is summed up", async () => {
  const { entries } = await watched(new AuditBoard(), audit(), 1);
  const live = watch(new AuditBoard(), await audit());
  for (const { received: _, ...entry } of entries) live.onEvent(entry);
  expect(textOf(live)).toMatch(/found in 1 of 2[\s\S]*exploitable +0\.125[\s\S]*Even\(PF\) +waiting/);
});

test("a mechanism that has failed shows no figures", async () => {
  const { job } = await watched(new RunBoard(), run());
  const live = watch(new RunBoard(), {
    ...job,
    summary: () => job.summary(false, [{ mechanism: "even:pa" }]),
  });
  expect(textOf(live)).toMatch(/No lie that pays was found[\s\S]*Even\(PA\) +failed +– +–/);
});

test("the liar is brought into view among many agents, and the list scrolls", async () => {
  const crowd = single(
    [50],
    times(69, () => [1]),
    times(200, () => times(69, () => [1])),
  );
  const strategies = times(51, (agent) => (agent < 50 ? "truthful" : "greedy"));
  const { live } = await watched(
    new RunBoard(),
    runJob(crowd, { mechanisms: ["even:pf"], strategies, effort: "none" }),
  );
  const shown = () => textOf(live, 80, 24);
  expect(shown()).toMatch(/rounds\/bar[\s\S]*◆ agent 50 greedy/);
  for (const key of ["tab", "g", "j"]) live.onKey(key);
  expect(shown()).toMatch(/budget left.*\n. +agent 1 [\s\S]* 2–\d+ of 69/);
  live.onKey("G");
  expect(shown()).toMatch(/agent 68 .*\n.*–69 of 69/);
});

test("Tab reaches a panel that had no room, and ? explains the columns", async () => {
  const { live } = await watched(new RunBoard(), run());
  expect(textOf(live, 60, 10)).not.toContain("vs quota");
  live.onKey("shift-tab");
  expect(textOf(live, 60, 10)).toContain("vs quota");
  live.onKey("?");
  expect(textOf(live)).toMatch(/exploitability +The mean gain/);
});

test("bins cover every round once, within the width", () => {
  for (const [rounds, width] of [
    [5, 60],
    [93, 40],
    [744, 31],
    [7, 0],
  ]) {
    const { bins, pitch } = timelineOf(rounds, width, 8);
    expect(bins.flatMap(({ first, end }) => times(end - first, (k) => first + k))).toEqual(
      times(rounds, (t) => t),
    );
    expect(bins.length * pitch).toBeLessThanOrEqual(Math.max(width, 1));
  }
});

test("a plot puts points at their places, and names those that coincide together", () => {
  const series = Object.entries({ low: [0, 1], high: [4, 3], same: [4, 3] }).map(([label, point]) => ({
    label,
    letter: label[0],
    points: [point],
  }));
  const lines = plot(series, { across: "x" }, { width: 20, height: 5 });
  expect(
    lines.map((line) =>
      line
        .map(({ text }) => text)
        .join("")
        .trimEnd(),
    ),
  ).toEqual(["3┤      same, high ●", " │", "1┤● low", ` └${"─".repeat(18)}`, "  0       x        4"]);
});

test("another process's output arrives as whole lines of text", async () => {
  const [lines, output] = [[], new PassThrough()];
  onTestFinished(divertMessages((line) => lines.push(line)));
  relayLines(output);
  const bytes = Buffer.from("é\r\n\u001b[31mred\u001b[0m\u001b[3J\rlast");
  for (const byte of bytes) output.write(Buffer.of(byte));
  await finished(output.end());
  expect(lines).toEqual(["é", "red\ufffd[3J", "last"]);
});

test("figures keep three digits at any size", () => {
  const values = [0, 0.13871, 2.3, 999.7, 15512, 1.234e-31, 4e200, null];
  expect(values.map((value) => figure(value))).toEqual([
    "0",
    "0.139",
    "2.30",
    "1,000",
    "15,500",
    "1.23e-31",
    "4.00e200",
    "–",
  ]);
});
