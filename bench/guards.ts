/** What soundness costs: whole runs of `prove` on well-scaled markets beside release 0.2.0, which solved once, in CPU time. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ProveSummary } from "../dist/index.js";
import { sum } from "../dist/support/arrays.js";
import { KNOWN_RATIOS, proofOf, titleOf } from "../test/support/ratios.js";
import { at, printTable, timeCommand, timeCommandIn } from "./measure.js";
import { builtRelease } from "./release.js";

const release = builtRelease();
const games = (name: string): string => at(`../test/fixtures/reference/games-${name}.json`);

const everyInstance = KNOWN_RATIOS.map((known, k): [string, string[]] => {
  const file = join(release, `scenario-${k}.json`);
  writeFileSync(file, JSON.stringify(proofOf(known)[0]));
  const coalition = known.coalition ? ["--coalition", String(known.coalition)] : [];
  return [
    titleOf(known),
    [file, "--every-instance", "--gap", "0", "--mechanism", known.mechanism, ...coalition],
  ];
});
const givenInstances: [string, string[]][] = [
  ["sama:pf, given 2x2 games", [games("2x2-dense"), "--mechanism", "sama:pf"]],
  [
    "fair-share:max-min, given 4x12 games",
    [games("cluster-4x12"), "--mechanism", "fair-share:max-min", "--gap", "0"],
  ],
  ["karma, given 4x12 games", [games("cluster-4x12"), "--mechanism", "karma"]],
];

const rows = [...everyInstance, ...givenInstances].map(([title, words]) => {
  const [before, now] = [
    timeCommandIn<ProveSummary>(release, "prove", ...words),
    timeCommand<ProveSummary>("prove", ...words),
  ];
  const [{ closed, proofs }] = now.result.results;
  if (closed < proofs) process.exitCode = 1;
  return { title, before: before.seconds, now: now.seconds };
});

const times = (before: number, now: number): number[] => [before, now, now / before];
printTable(
  ["market", "0.2.0, s", "now, s", "times as long"],
  ...rows.map(({ title, before, now }) => [title, ...times(before, now)]),
  ["all", ...times(sum(rows.map(({ before }) => before)), sum(rows.map(({ now }) => now)))],
);
