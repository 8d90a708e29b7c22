// @module-tag processes
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, replay, solve } from "../../dist/index.js";
import { cli } from "../support/cli.js";

test("replay gives what replay --json prints, from an object or a file", async () => {
  const file = "test/fixtures/saved/1/witness.json";
  const printed = JSON.parse((await cli("replay", file, "--json")).stdout);
  expect(printed.gain).toBeCloseTo(1 / 16, 12);
  expect(await replay(JSON.parse(readFileSync(file, "utf8")))).toStrictEqual(printed);
  expect(await replay(file)).toStrictEqual(printed);
});

test("solve runs a plug-in file in a worker", async () => {
  const problem = { valuations: [[1], [1]], demands: [[2], [6]], budget: [4] };
  const extensions = { plugins: ["examples/proportional.ts"] };
  expect(await solve("proportional", problem, extensions)).toEqual([[1], [3]]);
  await expect(solve("proportionate", problem, extensions)).rejects.toThrow(InputError);
});
