// @module-tag processes
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { cli, scratch, start } from "../support/cli.js";
import { wordsOf } from "../support/documents.js";
import { PA_TRAP } from "../support/games.js";

const FAILS = "test/fixtures/cases/fails.ts";
const textIn = (file) => readFileSync(file, "utf8");
const mechanismsIn = (file) => parse(textIn(file), { columns: true }).map(({ mechanism }) => mechanism);

function paths() {
  const folder = dirname(scratch("any"));
  const [log, csv, html, witness] = ["log", "out.csv", "out.html", "lie.json"].map((name) =>
    join(folder, name),
  );
  return {
    folder,
    log,
    csv,
    html,
    witness,
    flags: ["--jobs", 1, "--log", log, "--csv", csv, "--html", html],
  };
}

test.each([
  ["run", 2, "--plugin", FAILS],
  ["audit", 2, "--effort", "quick"],
  ["prove", 1],
  ["tournament", 4, "--strategy", "greedy", "--strategy", "shade", "--strategy", "noisy"],
  ["sweep", 3, "--vary", "alpha=1:3:1"],
])("%s writes its %i rows, and the page that report makes of its log", async (command, rows, ...own) => {
  const { log, csv, html, flags } = paths();
  const scenario = ["paper-2x2", "--mechanism", "even:max-min", "--episodes", 1];
  expect((await cli(command, ...scenario, ...own, ...flags)).status).toBe(0);
  expect(mechanismsIn(csv)).toEqual(Array(rows).fill("even:max-min"));
  const fromLog = scratch("page.html");
  await cli("report", log, "--html", fromLog);
  expect(textIn(html)).toBe(textIn(fromLog));
});

test("the page of a resumed run names the release that began it", async () => {
  const { log, html, flags } = paths();
  const command = ["run", "example-2", "--effort", "none"];
  await cli(...command, "--jobs", 1, "--log", log);
  writeFileSync(log, textIn(log).replace(/"program":"[^"]*"/, '"program":"0.1.0"'));
  await cli(...command, ...flags, "--resume");
  expect(wordsOf(textIn(html))).toContain("Release sama-arena 0.1.0");
});

test("a clash of paths is refused before the log is begun", async () => {
  const { folder, csv, flags } = paths();
  const { status, stderr } = await cli("audit", "example-2", ...flags, "--witness", csv);
  expect([status, stderr]).toEqual([2, `error: ${csv} is the witness itself. Choose another path.\n`]);
  expect(readdirSync(folder)).toEqual([]);
});

test.skipIf(!existsSync("/dev/full"))("a file that cannot be written costs no other result", async () => {
  const { csv, html, flags } = paths();
  const scenario = scratch("trap.json", JSON.stringify(PA_TRAP));
  const { status, stdout, stderr } = await cli(
    "audit",
    scenario,
    "--max-gain",
    0,
    "--witness",
    "/dev/full",
    ...flags,
  );
  expect([status, stdout]).toEqual([2, expect.stringContaining("is refuted")]);
  expect(stderr).toContain("error: /dev/full cannot be written: the disk is full.");
  expect(mechanismsIn(csv)).toEqual(["independent:pa", "independent:pa"]);
  expect(wordsOf(textIn(html))).toContain("is refuted");
});

test("when a mechanism fails, the files hold the others, and the page names it", async () => {
  const { csv, html, flags } = paths();
  const mechanisms = ["--plugin", FAILS, "--mechanism", "even:shaky", "--mechanism", "even:pf"];
  const { status } = await cli("run", "paper-2x2", ...mechanisms, "--capacity", 1, "--episodes", 2, ...flags);
  expect(status).toBe(3);
  expect(mechanismsIn(csv)).toEqual(["even:pf", "even:pf"]);
  expect(textIn(html)).toContain("<h1>Incomplete: Run of paper-2x2");
  expect(wordsOf(textIn(html))).toContain("Left out because they failed: even:shaky.");
});

test("an interrupted run leaves earlier files as they were", async () => {
  const { csv, html, flags } = paths();
  writeFileSync(csv, "earlier");
  const stuck = scratch(
    "stuck.js",
    `import { defineOneShot } from "sama-arena";
     export default defineOneShot("stuck", () => new Promise(() => console.log("working")));`,
  );
  const own = ["--plugin", stuck, "--mechanism", "even:stuck", "--timeout", 100];
  const { child, finished } = start("run", "example-2", ...own, ...flags);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await finished).toMatchObject({ status: 130, stderr: expect.stringContaining("Add --resume") });
  expect([textIn(csv), existsSync(html)]).toEqual(["earlier", false]);
});
