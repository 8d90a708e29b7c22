// @module-tag processes
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { assertMaxGain } from "../../dist/index.js";
import { scratch } from "../support/cli.js";

const PLUGIN = "it's $mine.ts";
const PROGRAM = `require("readline").createInterface(process.stdin).on("line", () => {});`;

/** A folder with a scenario and a plug-in, and a shell in it that knows `sama-arena`. */
function desk() {
  const folder = dirname(scratch("idle one.cjs", PROGRAM));
  const at = (name) => join(folder, name);
  copyFileSync("test/fixtures/saved/1/scenario.yaml", at("SCENARIO.yaml"));
  copyFileSync("examples/proportional.ts", at(PLUGIN));
  copyFileSync("models/exs-net-2x2.onnx", at("my model.onnx"));
  writeFileSync(
    at("sama-arena"),
    `#!/bin/sh\nexec "${process.execPath}" "${resolve("dist/cli/main.js")}" "$@"`,
    { mode: 0o755 },
  );
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
  const sh = (command) => spawnSync(command, { shell: true, cwd: folder, env, encoding: "utf8" });
  return { at, sh };
}

const lastCommand = (text) => text.match(/sama-arena .*$/gm).at(-1);
const commandsOn = (page) =>
  [...readFileSync(page, "utf8").matchAll(/<pre><code>(<span>sama-arena.*?)<\/code>/g)].map(([, markup]) =>
    markup.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );

const FLAGS = `--plugin 'it'\\''s $mine.ts' --external 'idle=node "idle one.cjs"' --model 'my model.onnx' --timeout 30`;

test("an audit's replay command and its page's command run as they are printed", () => {
  const { at, sh } = desk();
  const audit = sh(
    `sama-arena audit SCENARIO.yaml --mechanism even:proportional --effort quick --jobs 1 ${FLAGS} --witness '-a lie.json' --log log`,
  );
  expect(lastCommand(audit.stderr)).toBe(`sama-arena replay './-a lie.json' ${FLAGS}`);
  expect(sh(lastCommand(audit.stderr)).status).toBe(0);
  sh("sama-arena report log --html page.html");
  const [again] = commandsOn(at("page.html"));
  expect(again).toContain(FLAGS);
  expect(sh(`${again.replace("SCENARIO", "SCENARIO.yaml")} --log log --resume`).stdout).toBe(audit.stdout);
});

test("the command in ExploitFound replays its witness", async () => {
  const { at, sh } = desk();
  const options = { plugins: [at(PLUGIN)], mechanisms: ["even:proportional"], effort: "quick", jobs: 1 };
  const { message } = await assertMaxGain(at("SCENARIO.yaml"), 0, options).catch((error) => error);
  writeFileSync(at("witness.json"), message.split("\n").at(-1));
  expect(sh(message.match(/`(.*)`/)[1]).status).toBe(0);
});

test("the commands suggested for a trace and for a new model keep the trace's flags", () => {
  const { at, sh } = desk();
  writeFileSync(at("my trace.csv"), "slot!lab!n\n1!a!1\n1!b!2\n2!a!3\n2!b!1\n");
  const suggested = lastCommand(sh("sama-arena run 'my trace.csv' --delimiter '!' --round wrong").stderr);
  expect(sh(`${suggested} --effort none --mechanism even:pf --jobs 1`).status).toBe(0);
  const trained = sh(`${suggested.replace(" run ", " train ")} --steps 1 --out 'new model.onnx'`);
  expect(sh(`${lastCommand(trained.stdout)} --effort quick --jobs 1`).status).toBe(0);
});
