import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cli, scratch } from "../../support/cli.js";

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

test("an endless loop in the command's own process ends it with status 3", async () => {
  const host = new URL("../../../dist/", import.meta.url);
  const script = `
    const { hostPlugins } = await import("${host}cli/host.js");
    const { Supervisor } = await import("${host}arena/plugins/supervisor.js");
    hostPlugins();
    await new Supervisor("mine", { seconds: 0.1 }).eventually(4, 2, async () => { await 0; for (;;); });`;
  const { status, stderr } = spawnSync(process.execPath, [scratch("host.mjs", script)], { encoding: "utf8" });
  expect(stderr).toBe(
    "error: Plug-in mine failed in episode 4, round 3: it gave no answer within 0.1 s. If it is only slow, raise --timeout.\n",
  );
  expect(status).toBe(3);
});
