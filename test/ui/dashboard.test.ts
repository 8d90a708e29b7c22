import { PassThrough } from "node:stream";
import { render as renderOn } from "ink";
import { render } from "ink-testing-library";
import { createElement } from "react";
import { lastValueFrom, toArray } from "rxjs";
import stringWidth from "string-width";
import { beforeAll, expect, test, vi } from "vitest";
import { observeRun } from "../../dist/index.js";
import { ArenaBoard } from "../../dist/ui/dashboard/arena-board.js";
import { Dashboard } from "../../dist/ui/dashboard/dashboard.js";
import { DashboardState } from "../../dist/ui/dashboard/state.js";
import { figure } from "../../dist/ui/format.js";
import { single } from "../support/games.js";

const NAMES = ["東京".repeat(60), "\u001b[2Jrival"];
let events;

beforeAll(async () => {
  const scenario = single(
    [2],
    [[1], [1]],
    [
      [[0.25], [1]],
      [[0.25], [1]],
    ],
    { agents: NAMES, name: `\u001b[2J${"wide ".repeat(40)}` },
  );
  const options = { mechanisms: ["even:pa", "even:pf"], strategies: ["best-response"], jobs: 1 };
  events = await lastValueFrom(observeRun(scenario, options).pipe(toArray()));
});

function watching() {
  const live = new DashboardState(new ArenaBoard());
  for (const event of events) live.onEvent(event);
  return live;
}

test("it shows progress, each mechanism, the episode and the best lie in words", () => {
  const text = watching()
    .lines({ width: 160, height: 49 })
    .map((line) => line.text)
    .join("\n");
  expect(text).toMatch(
    /1\/1 episodes[\s\S]*▸ Even\(PA\)[\s\S]*Even\(PF\)[\s\S]*round 1 of 2[\s\S]*best-response/,
  );
  expect(text).toMatch(/instead of 0\.25[\s\S]*\b33%\s+more/);
});

/** The lines that ink draws on a terminal of this size, without their colours. */
function frameOn(columns, rows) {
  const frames = [];
  const stdout = Object.assign(new PassThrough(), { columns, rows, write: (frame) => frames.push(frame) });
  const element = createElement(Dashboard, { live: watching(), hasKeyboard: false, onQuit() {} });
  const { unmount } = renderOn(element, { stdout, debug: true, patchConsole: false });
  const frame = frames.at(-1);
  unmount();
  return frame.replace(/\p{Cc}\[[\d;]*m/gu, "").split("\n");
}

test.each([
  [80, 24],
  [160, 50],
  [30, 9],
  [5, 3],
])("a frame fills a terminal of %dx%d but for its last row, whatever the names", (columns, rows) => {
  const lines = frameOn(columns, rows);
  expect(lines).toHaveLength(rows - 1);
  // A name has 48 columns of the title, and a title that is still too long ends in the last column.
  const name = `\ufffd[2J${"wide ".repeat(40)}`.slice(0, 47);
  const title = `sama-arena  ${name}…  2 agents · 1 resource · 2 rounds  seed 1`;
  expect(lines[0]).toBe(title.length <= columns ? title : `${title.slice(0, columns - 1)}…`);
  expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(columns);
  expect(lines.join("")).not.toMatch(/\p{Cc}/u);
});

test("keys pause the work, step a round, select a mechanism and quit", async () => {
  const [live, onQuit] = [watching(), vi.fn()];
  live.togglePause();
  const { stdin, lastFrame, unmount } = render(createElement(Dashboard, { live, hasKeyboard: true, onQuit }));
  const shows = (pattern) => vi.waitFor(() => expect(lastFrame()).toMatch(pattern), 20_000);
  await shows(/PAUSED[\s\S]*round 1 of 2/);
  expect(live.held.value).toBe(true);
  stdin.write("n");
  await shows(/round 2 of 2/);
  stdin.write("\u001b[B");
  await shows(/▸ Even\(PF\)[\s\S]*No lie that pays/);
  stdin.write(" ");
  await shows(/space pause/);
  expect(live.held.value).toBe(false);
  expect(onQuit).not.toHaveBeenCalled();
  stdin.write("q");
  await vi.waitFor(() => expect(onQuit).toHaveBeenCalledOnce(), 20_000);
  unmount();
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
