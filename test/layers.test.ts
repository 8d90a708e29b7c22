import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS =
  "index.ts cli library.ts read-log.ts worker.ts container.ts commands ui training plugins runner proof properties arena queue scenario traces agents search mechanisms market support".split(
    " ",
  );

const sources = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => ({ file, text: readFileSync(join(SOURCE, file), "utf8") }));

const imports = sources.flatMap(({ file, text }) =>
  [...text.matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)].map(([, target]) => ({
    file,
    target: relative(SOURCE, join(SOURCE, dirname(file), target)).replace(/\.js$/, ".ts"),
  })),
);

test("imports point down the layers", () => {
  expect(imports.length).toBeGreaterThan(100);
  const rank = (file) => LAYERS.indexOf(file.split(sep)[0]);
  expect(imports.filter(({ file, target }) => rank(file) < 0 || rank(target) < rank(file))).toEqual([]);
});

test("agents and mechanisms do not know each other", () => {
  expect(
    imports.filter(({ file, target }) => file.startsWith("agents") && target.startsWith("mechanisms")),
  ).toEqual([]);
});

function nodesOnCircles(edges) {
  const next = new Map();
  for (const [from, to] of edges) next.set(from, new Set(next.get(from)).add(to));
  return [...next.keys()].filter((start) => {
    const reached = new Set(next.get(start));
    for (const node of reached) for (const further of next.get(node) ?? []) reached.add(further);
    return reached.has(start);
  });
}

/** The folders that lie on a circle of imports. A folder's own files count as one more of its subfolders. */
function foldersInCircles(edges) {
  const folderOf = (file) => (file.includes(sep) ? dirname(file).split(sep) : [file]);
  return nodesOnCircles(
    edges.flatMap(({ file, target }) => {
      const [from, to] = [folderOf(file), folderOf(target)];
      const depth = [...from, ""].findIndex((name, k) => name !== (to[k] ?? ""));
      return depth < 0 ? [] : [[from, to].map((path) => [...path, "."].slice(0, depth + 1).join("/"))];
    }),
  );
}

test("no files import each other, directly or through others", () => {
  expect(nodesOnCircles(imports.map(({ file, target }) => [file, target]))).toEqual([]);
  expect(
    nodesOnCircles([
      ["a", "b"],
      ["b", "c"],
      ["c", "b"],
    ]),
  ).toEqual(["b", "c"]);
});

test("no folders import each other in a circle, at any depth", () => {
  expect(foldersInCircles(imports)).toEqual([]);
  const upward = {
    file: join("ui", "page", "charts", "axis.ts"),
    target: join("ui", "page", "page.ts"),
  };
  expect(foldersInCircles([...imports, upward]).sort()).toEqual(["ui/page/.", "ui/page/charts"]);
});

test("no two types have the same name", () => {
  const names = sources.flatMap(({ text }) =>
    [...text.matchAll(/^(?:export )?(?:abstract )?(?:interface|type|class) (\w+)/gm)].map(([, name]) => name),
  );
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, k) => names.indexOf(name) !== k)).toEqual([]);
});
