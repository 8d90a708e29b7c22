import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceLog } from "../../../dist/commands/base/saved-result.js";
import { readReport } from "../../../dist/commands/report/report.js";
import { loadReporter } from "../../../dist/commands/table.js";
import { provenanceOf } from "../../../dist/plugins/fingerprint.js";
import { Executor } from "../../../dist/runner/executor.js";
import { summaryOf } from "../../../dist/runner/job.js";
import { readOutline } from "../../../dist/runner/log/read-log.js";
import { InlineRunner } from "../../../dist/runner/pool/inline.js";
import { pageOf as draw } from "../../../dist/ui/page/page.js";
import { textOf } from "../../../dist/ui/text/text.js";
import { cli, scratch } from "../../support/cli.js";
import { wordsOf } from "../../support/documents.js";
import { byAgent, cluster } from "../../support/games.js";
import { dispatcher, proveJob } from "../../support/jobs.js";
import { logPath, saved } from "../../support/saved.js";

const executor = new Executor(
  async () => new InlineRunner(dispatcher),
  () => provenanceOf({}),
);

/** A log that is torn just before `mark`, and the summary of the whole. */
async function tornLog(job, mark = '"summary":') {
  const log = scratch("log");
  const summary = await summaryOf(executor.execute(await job, { log }));
  const text = readFileSync(log, "utf8");
  writeFileSync(log, text.slice(0, text.indexOf(mark)));
  return { log, summary };
}

function tornSaved(name, mark = '"summary":') {
  const text = readFileSync(logPath(name), "utf8");
  return scratch("log", text.slice(0, text.indexOf(mark)));
}

const pageOf = async (log) => draw((await readReport(log, loadReporter)).document);

async function summarySoFar(log) {
  const outline = await readOutline(log);
  return reduceLog(await loadReporter(outline.command), log, outline);
}

test.each(["run", "audit", "tournament", "sweep", "sweep-agents"])(
  "the units in the log %s add up to the command's own summary",
  async (name) => expect(await summarySoFar(tornSaved(name))).toEqual(saved(name).summary),
);

test("the units of a reproduction add up to its tables and figures, and no claim is judged", async () => {
  expect(await summarySoFar(tornSaved("reproduce"))).toEqual({ ...saved("reproduce").summary, claims: [] });
});

test.each([
  ["run", 3, "2 of 2 episodes Even(Max-Min) 1 of 2 episodes"],
  ["audit", 1, "1 of 2 episodes Even(Max-Min) 0 of 2 episodes"],
  ["tournament", 3, "2 of 2 episodes Even(Max-Min) 1 of 2 episodes"],
  ["sweep", 4, "1 of 2 episodes at each value Even(Max-Min) 0 to 1 of 2 episodes at each value"],
  ["reproduce", 3, "no claim is judged"],
])("the report of a %s with %i units says how far it is", async (command, units, progress) => {
  const { document } = await readReport(tornSaved(command, `"unit":${units},`), loadReporter);
  const text = textOf(document).join(" ").replace(/ +/g, " ");
  expect(text).toMatch(/^Unfinished: /);
  expect(text.toLowerCase()).toContain(progress.toLowerCase());
  expect(JSON.stringify(document)).not.toMatch(/NaN|Infinity/);
});

test("an unfinished audit lets no claim pass", async () => {
  const log = scratch(
    "log",
    readFileSync(tornSaved("audit"), "utf8").replace('"maxGain":0.01', '"maxGain":100'),
  );
  expect(await summarySoFar(log)).toMatchObject({ claim: { maxGain: 100, refuted: false } });
  expect(wordsOf(await pageOf(log))).not.toContain("not refuted");
});

/** No lie pays under either mechanism. The units go by episode, then mechanism, then liar. */
const PROVABLE = cluster(1, byAgent([1], [1]), { mechanisms: ["independent:max-min", "independent:quota"] });

test("an unfinished proof has a ceiling only for a mechanism whose liars are all proved", async () => {
  const { log, summary } = await tornLog(proveJob(PROVABLE, { maxGain: 0 }));
  expect(await summarySoFar(log)).toEqual(summary);
  const [proved, open] = [
    { verdict: "no-exploit-exists", ceiling: { gain: 0, ratio: 1 } },
    { verdict: "undecided", ceiling: { gain: null, ratio: null } },
  ];
  const text = readFileSync(log, "utf8");
  for (const [units, results] of [
    [3, [proved, open]],
    [2, [proved, open]],
    [1, [open, open]],
  ]) {
    writeFileSync(log, text.slice(0, text.indexOf(`"unit":${units},`)));
    expect(await summarySoFar(log)).toMatchObject({ results, claim: { proved: false } });
  }
  const page = wordsOf(await pageOf(log));
  expect(page).toMatch(/Unfinished: .*neither proved nor refuted.* 1 of 2 proofs .* 0 of 2 proofs .*0 to ∞/);
  expect(page).not.toMatch(/no-exploit-exists|can pay|Try --effort|NaN/);
  writeFileSync(log, text.slice(0, text.indexOf('"unit":0,')));
  await expect(pageOf(log)).rejects.toThrow("nothing to draw");
});

test("an unfinished proof's means leave out an episode that lacks a liar", async () => {
  const instances = [...PROVABLE.instances, ...PROVABLE.instances];
  const { log } = await tornLog(proveJob({ ...PROVABLE, instances }, { mechanisms: ["independent:quota"] }));
  const [header, ...lines] = readFileSync(log, "utf8").split("\n");
  // Each unit has two lines. Only the first liar of each episode is kept.
  writeFileSync(log, [header, ...lines.slice(0, 2), ...lines.slice(4, 6), ""].join("\n"));
  expect((await summarySoFar(log)).results).toMatchObject([
    { proofs: 2, exploitability: { upper: { n: 0 } } },
  ]);
});

test("an unfinished proof shows a lie that pays, and charts no ceiling", { tags: "search" }, async () => {
  // In figure 4 of Karma's paper, the first of four agents turns 9 into 10. The log has one of two such episodes.
  const { instances } = cluster(8, byAgent([8, 8, 8], [8, 0, 8], [0, 8, 0], [0, 0, 0]));
  const scenario = { version: 1, capacity: 8, instances: [...instances, ...instances] };
  const job = proveJob(scenario, { mechanisms: ["karma(alpha=0)"], maxGain: 0, gap: 0 });
  const { log } = await tornLog(job, '"unit":4,');
  const page = await pageOf(log);
  expect(wordsOf(page)).toMatch(/is refuted.* exploitable 1\.000 to ∞ .* over 1 episode /);
  expect(page).not.toContain("<svg");
});

test("an unfinished proof says if it covers only lies about demands", async () => {
  const ones = [
    [1, 1, 1],
    [1, 1, 1],
  ];
  const scenario = { version: 1, budget: 2, instances: [{ valuations: ones, demands: [ones] }] };
  const { log } = await tornLog(proveJob(scenario, { mechanisms: ["independent:pf"] }));
  expect(wordsOf(await pageOf(log))).toContain("no-exploit-exists (demands only)");
});

test("a log with no finished unit, or a changed one, is refused", async () => {
  await expect(pageOf(tornSaved("run", '"unit":0,'))).rejects.toThrow(/nothing to draw.*--resume/);
  const log = tornSaved("run");
  writeFileSync(log, readFileSync(log, "utf8").replace('"utilities":[', '"utilities":[1'));
  await expect(summarySoFar(log)).rejects.toThrow(/damaged: lines 2 to/);
});

test("the command draws an unfinished log of the first release, and marks its charts", {
  tags: "processes",
}, async () => {
  const [page, charts] = [scratch("page.html"), scratch("charts")];
  const { status } = await cli(
    "report",
    "test/fixtures/saved/1/hunt.jsonl",
    "--html",
    page,
    "--charts",
    charts,
  );
  expect(status).toBe(0);
  for (const file of [page, join(charts, "welfare-exploitability.svg")])
    expect(readFileSync(file, "utf8")).toContain(">Unfinished: ");
});
