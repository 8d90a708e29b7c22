import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadPlugins } from "../../dist/plugins/load.js";
import { InputError } from "../../dist/support/errors.js";
import { scratch } from "../support/cli.js";
import { registryOf } from "../support/jobs.js";

const IMPORT = 'import { defineOneShot, defineSequential, defineStrategy } from "sama-arena";\n';
const named = (name) => `defineOneShot("${name}", () => () => [])`;
const namesIn = async (...plugins) =>
  (await loadPlugins({ plugins })).map(({ definition }) => definition.name);

test.each([
  ["named.ts", `${IMPORT}export const a: object = ${named("a")}, b = ${named("b")}, helper = { kind: 3 };`],
  ["default.mts", `${IMPORT}export const a = ${named("a")}; export default ${named("b")};`],
  ["list.js", `${IMPORT}export default [${named("a")}, ${named("b")}];`],
  ["twice.mjs", `${IMPORT}export const a = ${named("a")}, b = await ${named("b")}; export default { a, b };`],
  [
    "common.cjs",
    `const { defineOneShot } = require("sama-arena"); module.exports = [${named("a")}, ${named("b")}];`,
  ],
])("%s is loaded from outside any project", async (name, source) => {
  const file = scratch(name, source);
  expect((await namesIn(file, file)).sort()).toEqual(["a", "b"]);
});

test("a plug-in and what it imports get the running copy, whatever is installed beside them", async () => {
  const file = scratch("main.mjs", `${IMPORT}export { b } from "./b.ts"; export const a = ${named("a")};`);
  writeFileSync(join(dirname(file), "b.ts"), `${IMPORT}export const b = ${named("b")};`);
  const stale = join(dirname(file), "node_modules", "sama-arena");
  mkdirSync(stale, { recursive: true });
  const stub = (name) => `exports.${name} = () => ({});`;
  writeFileSync(
    join(stale, "index.js"),
    ["defineOneShot", "defineSequential", "defineStrategy"].map(stub).join(""),
  );
  expect((await namesIn(file)).sort()).toEqual(["a", "b"]);
});

test("a module that plug-ins share is evaluated once for each loading", async () => {
  const shared = scratch("shared.ts", "export const count: number = ++globalThis.evaluations;");
  const [a, b] = ["a", "b"].map((name) =>
    scratch(
      `${name}.ts`,
      `${IMPORT}import { count } from ${JSON.stringify(shared)}; export default ${named(`${name}" + count + "`)};`,
    ),
  );
  vi.stubGlobal("evaluations", 0);
  expect([await namesIn(a, b), await namesIn(a, b)]).toEqual([
    ["a1", "b1"],
    ["a2", "b2"],
  ]);
});

test("no compiled plug-in is left in the temporary folder", async () => {
  const [file, temporary] = [
    scratch("mine.ts", `${IMPORT}export default ${named("a")};`),
    dirname(scratch("none")),
  ];
  vi.stubEnv("TMPDIR", temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  await namesIn(file);
  expect(readdirSync(temporary)).toEqual([]);
});

test.each([
  [`const a = ${named("a")};`, "exports no mechanism or strategy"],
  ["export const a = (;", /cannot be loaded: .*mine\.ts:2/],
  ['\nthrow new Error("boom");', "cannot be loaded: boom (mine.ts:3)"],
  ['import "left-out";', "Cannot find module 'left-out'"],
  [`export const a = ${named("a:b")};`, '"a:b" cannot be a name'],
  ["export const a = defineOneShot(() => () => []);", "has no name"],
  ['export const a = defineSequential("a", { pose() {} });', "needs a function of the market"],
  ['export const a = defineOneShot("a", () => () => [], { tolerance: NaN });', "needs a tolerance"],
  ['export const a = defineStrategy("a", { play() {} });', "needs knows"],
  ['export const a = defineStrategy("a", { knows: "own" });', "needs a play function"],
  [
    'export const a = defineStrategy("a", { knows: "own", play() {}, settings: { x: "1" } });',
    "a number for each",
  ],
  [`export const a = ${named("pf")};`, 'already a one-shot named "pf"'],
])("%s is bad input", async (source, message) => {
  const loading = registryOf({ plugins: [scratch("mine.ts", IMPORT + source)] });
  await expect(loading).rejects.toThrow(message);
  await expect(loading).rejects.toThrow(InputError);
});

test.each([
  [{ plugins: ["absent.ts"] }, "absent.ts cannot be loaded: there is no such file"],
  [{ plugins: ["examples/equal_shares.py"] }, "use --external"],
  [{ plugins: [{ name: "mine" }] }, "what defineOneShot"],
  [{ externals: { "a b": "true" } }, '"a b" cannot be a name'],
  [{ externals: { mine: " " } }, "needs a command"],
  [{ timeout: 0 }, "timeout must be"],
])("%j is bad input", async (options, message) => {
  await expect(loadPlugins(options)).rejects.toThrow(message);
});
