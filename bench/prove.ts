/** Whole runs of `prove --every-instance` on one process, beside whole runs of a plain big-M model, in CPU time. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ProveSummary } from "../dist/index.js";
import { sum } from "../dist/support/arrays.js";
import { KNOWN_RATIOS, proofOf, titleOf } from "../test/support/ratios.js";
import { printTable, timeBaseline, timeCommand } from "./measure.js";

const folder = mkdtempSync(join(tmpdir(), "sama-bench-"));
const file = join(folder, "scenario.json");

const cases = KNOWN_RATIOS.map((known) => {
  const { mechanism, coalition } = known;
  writeFileSync(file, JSON.stringify(proofOf(known)[0]));
  const flags = ["--mechanism", mechanism, ...(coalition ? ["--coalition", String(coalition)] : [])];
  const ours = timeCommand<ProveSummary>("prove", file, "--every-instance", "--gap", "0", ...flags);
  const plain = timeBaseline("big-m", JSON.stringify(known));
  const ratios = [ours.result.results[0].ceiling.ratio ?? Infinity, plain.result];
  if (!(Math.abs(ratios[0] - known.ratio) <= 1e-6)) process.exitCode = 1;
  return { title: titleOf(known), ratios, ours: ours.seconds, plain: plain.seconds };
});
rmSync(folder, { recursive: true });

const times = (ours: number, plain: number): number[] => [ours, plain, plain / ours];
printTable(
  ["every instance", "ratio", "plain", "prove, s", "plain, s", "times faster"],
  ...cases.map(({ title, ratios, ours, plain }) => [
    title,
    ...ratios.map((ratio) => ratio.toFixed(6)),
    ...times(ours, plain),
  ]),
  ["all", "", "", ...times(sum(cases.map(({ ours }) => ours)), sum(cases.map(({ plain }) => plain)))],
);
