// What release 0.2.0 saved, took and exported. Its files are never written again.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { createProgram } from "../dist/cli/program.js";
import * as library from "../dist/index.js";
import { scratch, startIn } from "./support/cli.js";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const RELEASED = at("fixtures/released/0.2.0/");
const read = (name) => readFileSync(RELEASED + name, "utf8");
const cli = (...args) => startIn(RELEASED, ...args).finished;
const recordsOf = (log) =>
  log
    .slice(0, log.lastIndexOf("\n"))
    .split("\n")
    .map((line) => JSON.parse(line));
const inputsOf = (log) => recordsOf(log).flatMap(({ type, input }) => (type === "done" ? input : []));

/** The path of every value within some data, with lists counted as one item. */
function pathsOf(value, path = "") {
  if (typeof value !== "object" || value === null) return [path];
  const nameOf = (key) => (Array.isArray(value) ? "[]" : key);
  return [path, ...Object.keys(value).flatMap((key) => pathsOf(value[key], `${path}.${nameOf(key)}`))];
}

const COMMANDS = Object.entries(JSON.parse(read("commands.json")));

/** The results that the release got wrong, and how many units have to be added to their logs to mend them. */
const CORRECTED = {
  // Each of the four agents by itself.
  "prove-coalition": { added: 4, result: { proofs: 10, worst: { gain: expect.closeTo(2, 9) } } },
  // Each proof again, and the witness.
  "prove-false": { added: 5, status: 1, result: { worst: { gain: expect.closeTo(5 / 3, 6) } } },
  // Two episodes to move the mixture, and two to score it.
  "tournament-mixture": {
    added: 4,
    result: { equilibria: [{ shares: [0.756, 0.244].map((share) => expect.closeTo(share, 3)) }] },
  },
};

/** A regret's interval is wider than the release's, which left out all strategies but one. */
const withoutRegretIntervals = (summary) =>
  JSON.parse(
    JSON.stringify(summary, (key, value) =>
      key === "regret" && value?.ci95 && summary.standings ? { mean: value.mean } : value,
    ),
  );

describe.each(COMMANDS)("the log of %s", { tags: "processes" }, (name, command) => {
  const finished = read(`${name}.jsonl`);
  const { summary } = recordsOf(finished).at(-1);

  async function resume(content) {
    const [log, csv, page] = [scratch("log.jsonl", content), scratch("table.csv"), scratch("page.html")];
    const outputs = name === "reproduce" ? ["--html", page] : ["--csv", csv];
    const ending = await cli(...command.split(" "), "--log", log, "--resume", "--json", ...outputs);
    expect(ending.stderr).not.toContain("error");
    return { ...ending, result: JSON.parse(ending.stdout), log: readFileSync(log, "utf8"), csv };
  }

  const corrected = CORRECTED[name];

  test(
    corrected ? "is kept, and corrected" : "gives its result again, with every column of its CSV in place",
    async () => {
      const { status, result, log, csv } = await resume(finished);
      if (corrected) {
        expect([status, result.results[0]]).toMatchObject([corrected.status ?? 0, corrected.result]);
        expect(log.startsWith(finished.slice(0, finished.lastIndexOf('{"type":"summary"')))).toBe(true);
        expect(inputsOf(log)).toHaveLength(inputsOf(finished).length + corrected.added);
        expect((await resume(log)).log).toBe(log);
        return;
      }
      expect([status, log]).toEqual([0, finished]);
      expect(result).toMatchObject(withoutRegretIntervals(summary));
      if (name === "reproduce") return;
      const [before, now] = [read(`${name}.csv`), readFileSync(csv, "utf8")].map((text) =>
        text.split(/\r?\n/).map((row) => row.split(",")),
      );
      // The version is always last, so new columns come before it.
      const kept = before[0].length - 1;
      const widened = before[0].indexOf("equilibrium_regret_high");
      const released = (rows) =>
        rows.map((row) => [...row.slice(0, -1).slice(0, kept), row.at(-1)].filter((_, k) => k !== widened));
      expect(now[0].slice(0, kept)).toEqual(before[0].slice(0, kept));
      expect(released(now)).toEqual(released(before));
    },
  );

  test("goes on from halfway, with the units that it has", async () => {
    const half = read(`${name}.half.jsonl`);
    const { result, log } = await resume(half);
    expect(log.startsWith(half.slice(0, half.lastIndexOf("\n")))).toBe(true);
    if (corrected) expect(result.results[0]).toMatchObject(corrected.result);
    else expect(inputsOf(log)).toHaveLength(inputsOf(finished).length);
    expect(pathsOf(result)).toEqual(expect.arrayContaining([...new Set(pathsOf(summary))]));
  });

  test.each([".jsonl", ".half.jsonl"])("is reported and read, from its %s", async (ending) => {
    const page = scratch("page.html");
    expect((await cli("report", name + ending, "--html", page)).status).toBe(0);
    expect(readFileSync(page, "utf8")).toContain("<table");
    const log = await library.readLog(RELEASED + name + ending);
    const entries = [];
    for await (const entry of log.entries()) entries.push(entry);
    const saved = recordsOf(read(name + ending));
    expect(entries).toHaveLength(saved.filter(({ type }) => !/^(header|done|summary)$/.test(type)).length);
    expect(log.summary ?? {}).toMatchObject(ending === ".jsonl" ? summary : {});
  });
});

test("the page of a false proof warns of it, and gives way to the proofs that replace it", {
  tags: "processes",
}, async () => {
  const [log, page] = [scratch("log.jsonl", read("prove-false.jsonl")), scratch("page.html")];
  const reported = async () => {
    await cli("report", log, "--html", page);
    return readFileSync(page, "utf8");
  };
  expect(await reported()).toContain("could give a false ceiling");
  await cli(...Object.fromEntries(COMMANDS)["prove-false"].split(" "), "--log", log, "--resume");
  const mended = readFileSync(log, "utf8");
  writeFileSync(log, mended.slice(0, mended.indexOf('{"type":"witness"')));
  expect(await reported()).toMatch(/Unfinished[\s\S]*is refuted/);
});

test.each(["cluster", "coalition"])("the witness of a %s replays", { tags: "processes" }, async (kind) => {
  const { status, stdout } = await cli("replay", `${kind}.witness.json`, "--json");
  const { gain } = JSON.parse(read(`${kind}.witness.json`));
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { holds: true, gain: expect.closeTo(gain, 9) }]);
});

test.each(Object.entries(JSON.parse(read("flags.json"))))(
  "%s takes all that it took",
  async (name, words) => {
    const { registeredArguments, options } = (await createProgram()).commands.find(
      (each) => each.name() === name,
    );
    const taken = [
      ...registeredArguments.map((argument) => {
        const word = argument.name() + (argument.variadic ? "..." : "");
        return argument.required ? `<${word}>` : `[${word}]`;
      }),
      ...options.flatMap(
        ({ long, required, argChoices }) =>
          argChoices?.map((choice) => `${long}=${choice}`) ?? long + (required ? "=" : ""),
      ),
    ];
    expect(taken).toEqual(expect.arrayContaining(words));
  },
);

describe("the library", () => {
  const declarations = [...read("exports.d.ts").matchAll(/^export (?:declare )?(\w+) (\w+)(<?)/gm)];
  const isValue = ([, kind]) => kind === "function" || kind === "class";
  const values = declarations.filter(isValue).map(([, , name]) => name);

  test("has every function and class", () => {
    expect(new Set(declarations.map(([, , name]) => name)).size).toBe(118);
    expect(Object.keys(library)).toEqual(expect.arrayContaining(values));
  });

  test("has types that a program for the release compiles against", { tags: "processes" }, () => {
    const typeArguments = { CommandLog: '<"run", 1, 2, 3>', Operations: "<1>", ResourceRound: "<1>" };
    const types = declarations.filter(([, kind]) => kind !== "function").map(([, , name]) => name);
    // An optional field that has gone leaves a type assignable, so the paths of the fields are compared too.
    const source = `
      import * as old from ${JSON.stringify(`${RELEASED}exports.js`)};
      import * as now from ${JSON.stringify(at("../dist/index.js"))};
      type Paths<T, Depth extends 0[] = []> = Depth["length"] extends 6 ? never
        : T extends readonly (infer Item)[] ? Paths<Item, [...Depth, 0]>
        : T extends Function ? never
        : T extends object ? { [K in keyof T & string]-?: K | \`\${K}.\${Paths<T[K], [...Depth, 0]>}\` }[keyof T & string]
        : never;
      type Kept<Old, Now extends Old> = Exclude<Paths<Old>, Paths<Now>>;
      type None<Lost extends never> = Lost;
      ${values.map((name) => `now.${name} satisfies typeof old.${name};`).join("\n")}
      ${types
        .map((name) => [name, name + (typeArguments[name] ?? "")])
        .map(([name, type]) => `export type ${name} = None<Kept<old.${type}, now.${type}>>;`)
        .join("\n")}`;
    const file = scratch("program.mts", source);
    const flags = "--noEmit --strict --skipLibCheck --module nodenext".split(" ");
    const ending = spawnSync(at("../node_modules/.bin/tsc"), [...flags, file], { cwd: dirname(file) });
    expect([ending.status, String(ending.stdout)]).toEqual([0, ""]);
  });
});
