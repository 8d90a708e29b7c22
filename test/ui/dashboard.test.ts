import { render } from "ink-testing-library";
import { createElement } from "react";
import { lastValueFrom, toArray } from "rxjs";
import stringWidth from "string-width";
import { beforeAll, expect, test, vi } from "vitest";
import { observeRun } from "../../dist/index.js";
import { ArenaBoard } from "../../dist/ui/dashboard/arena-board.js";
import { Dashboard } from "../../dist/ui/dashboard/dashboard.js";
import { Live } from "../../dist/ui/dashboard/live.js";
import { figure } from "../../dist/ui/format.js";
import { clip } from "../../dist/ui/layout.js";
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
    { agents: NAMES },
  );
  const options = { mechanisms: ["even:pa", "even:pf"], strategies: ["best-response"], jobs: 1 };
  events = await lastValueFrom(observeRun(scenario, options).pipe(toArray()));
});

function watching() {
  const live = new Live(new ArenaBoard());
  for (const event of events) live.hear(event);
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
  expect(text).toMatch(/instead of 0\.25[\s\S]*33%\s+more/);
});

test.each([
  [80, 23],
  [160, 49],
  [30, 8],
  [5, 2],
])("a frame fills %dx%d and no more, whatever the names", (width, height) => {
  const lines = watching()
    .lines({ width, height })
    .map(({ text }) => clip(text, width));
  expect(lines).toHaveLength(height);
  expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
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
  stdin.write("q");
  await vi.waitFor(() => expect(onQuit).toHaveBeenCalled(), 20_000);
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
