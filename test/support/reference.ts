import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Problems with results from an independent implementation. */
export const referencePath = (name) =>
  fileURLToPath(new URL(`../fixtures/reference/${name}`, import.meta.url));

export const referenceLines = (name) =>
  readFileSync(referencePath(name), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export const GAMES = ["games-2x2-dense", "games-2x2-sparse", "games-4x3-uneven", "games-10x3-dense"];

export const CLUSTER_GAMES = ["games-cluster-4x12", "games-cluster-6x60", "games-cluster-8x200"];
