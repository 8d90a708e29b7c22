import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS =
  "index.ts cli ui library.ts worker.ts container.ts training commands plugins runner proof properties arena scenario traces agents search mechanisms market support".split(
    " ",
  );

const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)].map(
      ([, target]) => ({
        file,
        target: relative(SOURCE, join(SOURCE, dirname(file), target)).replace(/\.js$/, ".ts"),
      }),
    ),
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

/** The folders that lie on a circle of imports. A folder's own files count as one more of its subfolders. */
function foldersInCircles(edges) {
  const folderOf = (file) => (file.includes(sep) ? dirname(file).split(sep) : [file]);
  const next = new Map();
  for (const { file, target } of edges) {
    const [from, to] = [folderOf(file), folderOf(target)];
    const depth = [...from, ""].findIndex((name, k) => name !== (to[k] ?? ""));
    if (depth < 0) continue;
    const [a, b] = [from, to].map((path) => [...path, "."].slice(0, depth + 1).join("/"));
    next.set(a, new Set(next.get(a)).add(b));
  }
  return [...next.keys()].filter((start) => {
    const reached = new Set(next.get(start));
    for (const folder of reached) for (const further of next.get(folder) ?? []) reached.add(further);
    return reached.has(start);
  });
}

test("no folders import each other in a circle, at any depth", () => {
  expect(foldersInCircles(imports)).toEqual([]);
  const upward = {
    file: join("ui", "report", "charts", "axis.ts"),
    target: join("ui", "report", "pages", "run.ts"),
  };
  expect(foldersInCircles([...imports, upward]).sort()).toEqual(["ui/report/charts", "ui/report/pages"]);
});
