// @module-tag processes
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/cli.js";
import { PA_TRAP, single } from "../support/games.js";

test.each([
  ["run", "--strategy", "best-response"],
  ["audit", "--effort", "quick"],
])("%s gives the same bytes with one process and with two", async (command, ...flags) => {
  const args = [
    command,
    "paper-2x2",
    "--episodes",
    3,
    "--mechanism",
    "sama:pa",
    "--mechanism",
    "sama:pf",
    "--json",
    ...flags,
  ];
  const [one, two] = await Promise.all([cli(...args, "--jobs", 1), cli(...args, "--jobs", 2)]);
  expect([one.status, two.status]).toEqual([0, 0]);
  expect(one.stdout).toBe(two.stdout);
  const { scenario } = JSON.parse(one.stdout);
  expect(scenario).toEqual({ name: "paper-2x2", agents: 2, resources: 2, rounds: 5, episodes: 3, seed: 1 });
});

test.each([
  [["run", "nowhere.yaml"], /nowhere\.yaml.*paper-2x2/],
  [["run", "example-2", "--mechanism", "sama:fp"], /"sama:fp".*pf, pa/],
  [["run", "example-2", "--strategy", "sly"], /"sly".*truthful/],
  [["run", "example-2", "--episodes", "-1"], /--episodes.*1 or more/],
  [["run", "example-2", "--speed"], /--speed[\s\S]*--help/],
  [["audit", "example-2", "--effort", "none"], /--effort quick/],
  [["replay", "package.json"], /package\.json: version/],
])("bad input exits 2 with a message: %j", async (args, message) => {
  const { status, stdout, stderr } = await cli(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("a refuted claim exits 1 with a witness that replays, until its gain is gone", async () => {
  const [scenario, file] = [scratch("trap.json", JSON.stringify(PA_TRAP)), scratch("witness.json")];
  const audited = await cli("audit", scenario, "--max-gain", 0.05, "--witness", file, "--jobs", 1);
  expect(audited.status).toBe(1);
  expect(audited.stdout).toMatch(/exploitable[\s\S]*refuted/);
  const replayed = await cli("replay", file);
  expect(replayed.status).toBe(0);
  expect(replayed.stdout).toMatch(/0\.25\s+0\.1875\s+0\.5 \*\s+0\.2500/);
  // PF gives the agent its 0.25 for the truth, and 0.5 for the lie. A crash would exit 1 too.
  expect(await cli("replay", file, "--mechanism", "independent:pf")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/0\.25\s+0\.2500\s+0\.5 \*\s+0\.5000/),
  });
  const witness = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...witness, lie: { valuations: [1], demands: [[0.25, 1]] } }));
  expect(await cli("replay", file)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/lie\.demands\[0\]/),
  });
});

test("a claim that stands exits 0, and writes no witness", async () => {
  const file = scratch("witness.json");
  const { status, stdout } = await cli(
    "audit",
    "example-2",
    "--mechanism",
    "even:max-min",
    "--max-gain",
    0,
    "--witness",
    file,
  );
  expect(status).toBe(0);
  expect(stdout).toContain("no-exploit-found");
  expect(stdout).not.toMatch(/is truthful/);
  expect(existsSync(file)).toBe(false);
});

test.each([
  ["audit", "--witness"],
  ["train", "--out"],
])("%s %s does not write over the scenario", async (command, flag) => {
  const file = scratch("trap.json", JSON.stringify(PA_TRAP));
  expect(await cli(command, file, flag, file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the scenario itself"),
  });
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(PA_TRAP);
});

test("names cannot send control sequences to the terminal", async () => {
  const hostile = {
    ...single([1], [[1], [1]], [[[0.25], [1]]]),
    name: "a\u001b[2Jb",
    agents: ["\u001b]0;x\u0007", "\u009b31m"],
  };
  const { stdout } = await cli(
    "audit",
    scratch("hostile.json", JSON.stringify(hostile)),
    "--mechanism",
    "independent:pa",
    "--effort",
    "quick",
  );
  expect(stdout).toContain("\ufffd31m");
  expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

test("list names what can be run", async () => {
  const { mechanisms, strategies, scenarios } = JSON.parse((await cli("list", "--json")).stdout);
  const pairs = ["even", "fair-share", "independent", "reserve", "sama"].flatMap((sequential) =>
    ["drf", "exs-net", "max-min", "pa", "pf", "quota"].map((oneShot) => `${sequential}:${oneShot}`),
  );
  expect(mechanisms.toSorted()).toEqual([...pairs, "karma", "lending"].sort());
  expect(strategies).toContainEqual(expect.objectContaining({ name: "best-response", knows: "everything" }));
  expect(scenarios.map(({ name }) => `${name}.yaml`).sort()).toEqual(readdirSync("scenarios").sort());
});
