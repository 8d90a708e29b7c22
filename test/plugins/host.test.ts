// @module-tag processes
import { expect, test } from "vitest";
import { cli, scratch } from "../support/cli.js";

test("what a plug-in prints stays out of --json", async () => {
  const file = scratch(
    "chatty.ts",
    `import { defineOneShot } from "sama-arena";
     console.log("loaded");
     process.stdout.write("raw\\n");
     export default defineOneShot("chatty", () => ({ demands }) => {
       console.log("solving");
       return demands.map(() => [0]);
     });`,
  );
  const { status, stdout, stderr } = await cli(
    ...["run", "example-2", "--plugin", file, "--mechanism", "even:chatty", "--effort", "none", "--json"],
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout).results[0].mechanism).toBe("even:chatty");
  expect(stderr).toMatch(/loaded\nraw\n.*solving/s);
});

test("a plug-in that exits as it is loaded does not pass for success", async () => {
  const { status, stderr } = await cli("list", "--plugin", scratch("quitter.js", "process.exit(0);"));
  expect(status).toBe(3);
  expect(stderr).toMatch(
    /^error: Plug-in \S+quitter.js failed while it was being loaded: it called process.exit/,
  );
});

test("an endless loop in a replay ends it with status 3", async () => {
  const file = scratch(
    "stuck.js",
    `import { defineOneShot } from "sama-arena";
     export default defineOneShot("mine", () => ({ async solveAll() { await 0; for (;;); } }));`,
  );
  const flags = ["--plugin", file, "--mechanism", "even:mine", "--timeout", 0.1];
  expect(await cli("replay", "test/fixtures/saved/1/witness.json", ...flags)).toMatchObject({
    status: 3,
    stderr:
      "error: Plug-in mine failed in episode 0, round 1: it gave no answer within 0.1 s. If it is only slow, raise --timeout.\n",
  });
});
