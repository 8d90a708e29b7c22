import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS = ["index.ts", "cli", "ui", "training", "arena", "scenario", "agents", "mechanisms", "market"];

const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)].map(
      ([, target]) => ({
        file,
        from: file.split(sep)[0],
        to: relative(SOURCE, join(SOURCE, dirname(file), target)).split(sep)[0],
      }),
    ),
  );

test("imports point down the layers", () => {
  expect(imports.length).toBeGreaterThan(100);
  const rank = (layer) => LAYERS.indexOf(layer);
  expect(imports.filter(({ from, to }) => rank(from) < 0 || rank(to) < rank(from))).toEqual([]);
});

test("agents and mechanisms do not know each other", () => {
  expect(imports.filter(({ from, to }) => from === "agents" && to === "mechanisms")).toEqual([]);
});
