import { symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkOutputs, inputsOf } from "../../dist/commands/base/outputs.js";
import { scratch } from "../support/cli.js";

test("no output may be one of the files that a command works from", async () => {
  const [trace, plugin, script] = ["t.csv", "mine.js", "my rule.py"].map((name) => scratch(name, "text"));
  const scenario = scratch("s.json", JSON.stringify({ version: 1, trace: { file: trace } }));
  const log = scratch("log");
  const inputs = await inputsOf([scenario], {
    log,
    plugin: [plugin],
    external: { mine: `python3 "${script}"` },
  });
  for (const [file, role] of [
    [trace, "the trace"],
    [scenario, "the scenario"],
    [log, "the log"],
    [plugin, "a plug-in"],
    [script, "an external mechanism"],
  ])
    expect(() => checkOutputs([["the page", file]], inputs)).toThrow(`${file} is ${role} itself`);
  expect(() => checkOutputs([["the page", scratch("page.html")]], inputs)).not.toThrow();
});

test("two new files are found to be one through a linked folder", () => {
  const [file, link] = [scratch("out"), scratch("link")];
  symlinkSync(dirname(file), link);
  const check = (name) => () =>
    checkOutputs(
      [
        ["the CSV", file],
        ["the page", join(link, name)],
      ],
      [],
    );
  expect(check("out")).toThrow("is the CSV itself");
  expect(check("other")).not.toThrow();
  expect(check("absent/out")).toThrow("its folder does not exist");
});
