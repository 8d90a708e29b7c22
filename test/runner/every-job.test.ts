import { readFileSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { createContainer } from "../../dist/container.js";
import { defineOneShot } from "../../dist/mechanisms/define.js";
import { Executor } from "../../dist/runner/executor.js";
import { BARRIER, summaryOf } from "../../dist/runner/job.js";
import { toExactJson } from "../../dist/support/json.js";
import { scratch } from "../support/cli.js";
import {
  auditJob,
  dispatcher,
  proveJob,
  queueJob,
  reproduceJob,
  sweepJob,
  tournamentJob,
} from "../support/jobs.js";
import { unitsIn, upTo } from "./probe.js";

// A plug-in given as an object keeps the work in this process.
const plugins = [
  defineOneShot(
    "unused",
    () =>
      ({ demands }) =>
        demands,
  ),
];
const executor = (await createContainer({ plugins })).get(Executor);
const options = { plugins, mechanisms: ["even:max-min"], episodes: 2, effort: "quick" };

test.each([
  ["audit", () => auditJob("paper-2x2", { ...options, mechanisms: ["sama:pf"] })],
  ["prove", () => proveJob("paper-2x2", { ...options, mechanisms: ["sama:pf"], gap: 0.05 })],
  ["tournament", () => tournamentJob("paper-2x2", options)],
  ["sweep", () => sweepJob("paper-2x2", { ...options, vary: "alpha=0.25:0.5:0.25" })],
  ["queue", () => queueJob(undefined, { plugins, effort: "quick", recommend: true })],
  ["reproduce", () => reproduceJob({ ...options, effort: "none" })],
])(
  "%s resumes from half its log with the same bytes, and its units can be queued",
  { tags: "processes" },
  async (_, create) => {
    const makeJob = async () => {
      const job = await create();
      function* units() {
        for (const unit of job.units()) {
          if (unit !== BARRIER) expect(dispatcher.parse(toExactJson(unit))).toEqual(unit);
          yield unit;
        }
      }
      return { ...job, units };
    };
    const log = scratch("log.jsonl");
    const result = async () =>
      JSON.stringify(await summaryOf(executor.execute(await makeJob(), { log, resume: true })));
    const [unbroken, units] = [await result(), unitsIn(log)];
    const bytes = readFileSync(log);
    const half = Math.floor(units.length / 2);
    truncateSync(log, bytes.indexOf(`{"type":"done","unit":${half},`));
    // A cut that missed its mark would empty the log, and the job would only start again.
    expect(half).toBeGreaterThan(0);
    expect(unitsIn(log)).toEqual(upTo(half));
    expect(await result()).toBe(unbroken);
    expect(unitsIn(log)).toEqual(units);
  },
);
