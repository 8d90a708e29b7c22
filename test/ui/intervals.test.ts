import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { trustNote } from "../../dist/commands/shared/blocks/intervals.js";
import { tournament } from "../../dist/library.js";
import { times } from "../../dist/support/arrays.js";
import { NON_NEGATIVE, statOf } from "../../dist/support/statistics.js";
import { table } from "../../dist/ui/document.js";
import { tableLines } from "../../dist/ui/text/tables.js";
import { cli, scratch } from "../support/cli.js";
import { IN_PROCESS } from "../support/games.js";

test("a short run shows both ends in 80 columns, none below 0, and warns on screen and on its page", {
  tags: "processes",
}, async () => {
  const [log, page] = [scratch("run.jsonl"), scratch("run.html")];
  const few = ["--mechanism", "independent:pf", "--episodes", 2, "--jobs", 1];
  const { stdout } = await cli("run", "paper-2x2", ...few, "--log", log);
  expect(stdout).toMatch(/Independent\(PF\) +[\d.]+ \[0, [\d.]+\]/);
  expect(stdout).not.toMatch(/±|\[-|.{81}/);
  expect(stdout).toContain("Too few episodes to trust");
  await cli("report", log, "--html", page);
  expect(readFileSync(page, "utf8")).toContain("Too few episodes to trust");
});

test("a tournament's NSW and regrets have no end below 0", async () => {
  const options = {
    mechanisms: ["sama:pa"],
    strategies: ["myopic", "shade", "greedy"],
    episodes: 3,
    ...IN_PROCESS,
  };
  const [{ nsw, regret, truthfulRegret, equilibria }] = (await tournament("paper-2x2-dense", options))
    .results;
  const stats = [nsw, regret, truthfulRegret, ...equilibria.flatMap((each) => [each.nsw, each.regret])];
  for (const { ci95 } of stats) expect(ci95[0]).toBeGreaterThanOrEqual(0);
  expect(equilibria[0].regret.ci95[1]).toBeGreaterThan(0);
});

test.each([
  [1, 1, /^$/],
  [19, 19, /^Too few episodes/],
  [20, 0, /^Too few non-zero/],
  [200, 4, /^Too few non-zero/],
  [20, 5, /^$/],
])("the note for %d episodes, %d of them with a gain, matches %s", (episodes, gains, note) => {
  const ones = (count) =>
    statOf(
      times(episodes, (k) => Number(k < count)),
      NON_NEGATIVE,
    );
  expect(trustNote([{ nsw: ones(episodes), exploitability: { full: ones(gains) } }])).toMatch(note);
});

test("a table that is too wide has its intervals below its means, and then goes on below", () => {
  const wide = table(["", "NSW", "used"], [["PF", "2.5 [1, 4]", "90%"]]);
  expect(tableLines(wide, 20)).toEqual(["    NSW         used", "PF  2.5 [1, 4]  90%"]);
  expect(tableLines(wide, 19)).toEqual(["    NSW     used", "PF  2.5     90%", "    [1, 4]"]);
  expect(tableLines(wide, 15)).toEqual(["    NSW", "PF  2.5 [1, 4]", "", "    used", "PF  90%"]);
});
