import fs, { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { BehaviorSubject, defer, lastValueFrom, toArray } from "rxjs";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { provenanceOf } from "../../dist/plugins/fingerprint.js";
import { Executor } from "../../dist/runner/executor.js";
import { BARRIER, summaryOf } from "../../dist/runner/job.js";
import { digestOf } from "../../dist/runner/log/fingerprint.js";
import { scratch } from "../support/cli.js";
import { linesIn, unitsIn, until, upTo } from "./probe.js";

const pool = { widths: [], performed: [], closed: 0, delay: (_) => 0 };

async function square({ n }) {
  pool.performed.push(n);
  for (let turn = 0; turn < (n * 7) % 5; turn++) await Promise.resolve();
  await pool.delay(n);
  return n === 3
    ? []
    : [
        { type: "note", text: "é\n€" },
        { type: "square", value: n === 4 ? Infinity : n * n },
      ];
}

/** Squares numbers, and finishes them out of order. */
async function openRunner(width) {
  pool.widths.push(width);
  return { width, perform: (unit) => defer(() => square(unit)), close: async () => void pool.closed++ };
}

beforeEach(() => void Object.assign(pool, { widths: [], performed: [], closed: 0, delay: () => 0 }));

const SIZE = 40;
/** The last unit is made from the results before it. */
const EXPECTED = [
  0,
  1,
  4,
  "Infinity",
  ...upTo(SIZE - 6).map((k) => (k + 5) ** 2),
  (100 + SIZE - 2) ** 2,
].join(" ");

function job(settings = {}, command = "squares", shift = 0) {
  const values = [];
  return {
    command,
    settings: { seed: 1, source: "abc", notes: [], ...settings },
    size: SIZE,
    *units() {
      for (const n of upTo(SIZE - 1)) yield { n: n + shift };
      yield BARRIER;
      yield { n: 100 + values.length };
    },
    accumulate: (entries) =>
      values.push(...entries.filter(({ type }) => type === "square").map(({ value }) => value)),
    summary: () => ({ values: values.join(" ") }),
  };
}

const events = (options, made = job()) =>
  new Executor(openRunner, () => provenanceOf(options)).execute(made, { jobs: 1, ...options });
const result = async (options, made?) => (await summaryOf(events(options, made))).values;
const refusal = (message) => ({ name: "InputError", message: expect.stringMatching(message) });

async function finishedLog(options = {}) {
  const log = scratch("log.jsonl");
  expect(await result({ log, ...options })).toBe(EXPECTED);
  pool.performed = [];
  return log;
}

describe("resuming", () => {
  test("a log cut at any byte gives the same result, and only the missing units are performed", {
    tags: "search",
  }, async () => {
    const log = await finishedLog();
    const whole = readFileSync(log);
    expect(linesIn(log).filter((line) => line.includes('"done"'))[1]).not.toContain('"unit":1,');
    const ends = [0, 5, 50, whole.indexOf("\n"), whole.indexOf("\n") + 1, whole.length - 1, whole.length - 9];
    const property = fc.asyncProperty(
      fc.nat(whole.length),
      fc.integer({ min: 1, max: 3 }),
      async (end, jobs) => {
        writeFileSync(log, whole.subarray(0, end));
        const kept = unitsIn(log);
        const missing = upTo(SIZE).filter((unit) => !kept.includes(unit));
        pool.performed = [];
        expect(await result({ log, resume: true, jobs })).toBe(EXPECTED);
        expect(pool.performed).toEqual(missing.map((unit) => (unit < SIZE - 1 ? unit : 100 + SIZE - 2)));
        expect(unitsIn(log)).toEqual(upTo(SIZE));
        expect(await result({ log, resume: true })).toBe(EXPECTED);
      },
    );
    await fc.assert(property, { numRuns: 60, examples: ends.map((end) => [end, 1]) });
  });

  test("a finished log gives the same events again, does not grow and starts no worker", async () => {
    const log = scratch("log.jsonl");
    const heard = async () =>
      JSON.stringify(await lastValueFrom(events({ log, resume: true }).pipe(toArray())));
    const [first, bytes] = [await heard(), readFileSync(log, "utf8")];
    expect(await heard()).toBe(first);
    expect(readFileSync(log, "utf8")).toBe(bytes);
    expect(pool.widths).toEqual([1]);
  });

  test("no more processes start than there are units left", async () => {
    const log = await finishedLog({ jobs: 64 });
    writeFileSync(log, `${linesIn(log).slice(0, -7).join("\n")}\n`);
    await result({ log, resume: true, jobs: 64 });
    expect(pool.widths).toEqual([SIZE, 2]);
  });

  test("a torn log resumes where a file opened for appending cannot be truncated, as on Windows", async () => {
    const log = await finishedLog();
    writeFileSync(log, readFileSync(log).subarray(0, -9));
    const { ftruncateSync } = fs;
    const opened = vi.spyOn(fs, "openSync");
    vi.spyOn(fs, "ftruncateSync").mockImplementation((descriptor, length) => {
      const call = opened.mock.results.findLastIndex(({ value }) => value === descriptor);
      if (opened.mock.calls[call][1] === "a") throw new Error("operation not permitted");
      ftruncateSync(descriptor, length);
    });
    syncBuiltinESMExports();
    onTestFinished(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });
    expect(await result({ log, resume: true })).toBe(EXPECTED);
  });

  test("what a power cut leaves after the last unit is dropped", async () => {
    const log = await finishedLog();
    writeFileSync(log, `${linesIn(log).slice(0, 20).join("\n")}\n\0\0\0\n\0`);
    expect(await result({ log, resume: true })).toBe(EXPECTED);
    expect(unitsIn(log)).toEqual(upTo(SIZE));
  });

  test.each([
    ["seed", job({ seed: 2 }), /seed was 1 and is now 2/],
    ["trace", job({ source: "abd" }), /the trace, instances or distribution are different/],
    ["flags", job({ hunt: true }), /hunt was not set and is now true/],
    ["command", job({}, "cubes"), /its command was squares/],
    ["units", job({}, "squares", 50), /unit 0 had other inputs/],
  ])("a log with another %s is refused, and left as it was", async (_, other, message) => {
    const log = await finishedLog();
    const before = readFileSync(log, "utf8");
    await expect(result({ log, resume: true }, other)).rejects.toMatchObject(refusal(message));
    expect(readFileSync(log, "utf8")).toBe(before);
  });

  test("plug-ins, what they import, external programs and models are known by content, not path", async () => {
    const extensions = ({ rule = "1", script = "2", model = "3" } = {}) => {
      const plugin = scratch("mine.ts", 'export * from "./rule.js";');
      writeFileSync(join(dirname(plugin), "rule.ts"), rule);
      return {
        plugins: [plugin],
        externals: { theirs: `python3 "${scratch("their rule.py", script)}"` },
        model: scratch("net.onnx", model),
      };
    };
    const log = await finishedLog(extensions());
    const resume = (options) => result({ log, resume: true, ...options });
    expect(await resume({ ...extensions(), timeout: 5 })).toBe(EXPECTED);
    await expect(resume(extensions({ rule: "x" }))).rejects.toThrow(
      /: plug-in mine.ts has different content\./,
    );
    await expect(resume(extensions({ script: "x" }))).rejects.toThrow(
      /: external mechanism theirs has different/,
    );
    await expect(resume(extensions({ model: "x" }))).rejects.toThrow(
      /: model net.onnx has different content\./,
    );
    await expect(resume({ ...extensions(), model: undefined })).rejects.toThrow(
      /model net.onnx is only in the log/,
    );
  });

  test("an external's script may change its line ends, and a binary may not", async () => {
    const given = (content) => ({ externals: { mine: scratch("mine", content) } });
    const resume = async (before, now) =>
      result({ log: await finishedLog(given(before)), resume: true, ...given(now) });
    expect(await resume("a\nb\n", "a\r\nb\r\n")).toBe(EXPECTED);
    await expect(resume("\0\n", "\0\r\n")).rejects.toThrow(/different content/);
  });

  test("a log that digested a script with its line ends still resumes", async () => {
    const externals = { mine: scratch("mine", "a\r\n") };
    const log = await finishedLog({ externals });
    writeFileSync(log, readFileSync(log, "utf8").replace(digestOf("mine", "a\n"), digestOf("mine", "a\r\n")));
    expect(await result({ log, resume: true, externals })).toBe(EXPECTED);
  });

  test("a log that is deleted in mid-run is said once, and the result is still given", async () => {
    const [log, notices] = [scratch("log.jsonl"), []];
    pool.delay = (n) => n === 20 && rmSync(log);
    const executor = new Executor(openRunner, () => provenanceOf({}));
    const { values } = await summaryOf(executor.execute(job(), { log }, (text) => notices.push(text)));
    expect([values, notices]).toEqual([EXPECTED, [expect.stringContaining(`${log} has been deleted`)]]);
  });

  test.each([
    ["a changed number", (text) => text.replace('"value":25', '"value":26'), /damaged: lines \d+ to \d+/],
    ["a lost line", (text) => text.replace(/.*"value":25}\n/, ""), /damaged/],
    ["a lost unit", (text) => text.replace(/.*\n.*"value":25}\n.*\n/, ""), /unit 5 is missing/],
    [
      "a later release",
      (text) => text.replace(/"program":"[^"]*"/, '"program":"0.10.0"'),
      /0\.10\.0 in the log/,
    ],
    ["a newer format", (text) => text.replace('"version":1', '"version":2'), /Upgrade/],
    ["no header", () => "round,agent\n", /not a sama-arena log/],
    ["other JSON and no line end", () => '{"version":1}', /not a sama-arena log/],
  ])("a log with %s is refused, and left as it was", async (_, spoil, message) => {
    const log = await finishedLog();
    const spoilt = spoil(readFileSync(log, "utf8"));
    writeFileSync(log, spoilt);
    await expect(result({ log, resume: true })).rejects.toMatchObject(refusal(message));
    expect(readFileSync(log, "utf8")).toBe(spoilt);
  });
});

describe("refusing early", () => {
  test("an existing file is not overwritten", async () => {
    const log = scratch("log.jsonl", "precious");
    await expect(result({ log })).rejects.toMatchObject(refusal(/already exists.*--resume/));
    expect(readFileSync(log, "utf8")).toBe("precious");
  });

  test.each([
    [{ jobs: 0 }, /jobs must be/],
    [{ jobs: 1.5 }, /jobs must be/],
    [{ jobs: "2" }, /jobs must be/],
    [{ resume: true }, /Add --log/],
    [{ log: "" }, /name of a file/],
    [{ log: import.meta.dirname }, /is a folder/],
    [{ log: join(import.meta.dirname, "absent", "log") }, /folder does not exist/],
    [{ log: join(import.meta.filename, "log") }, /is a file, not a folder/],
  ])("%j starts no worker", async (options, message) => {
    await expect(result(options)).rejects.toMatchObject(refusal(message));
    expect(pool.widths).toEqual([]);
  });

  test("a run stops when something else writes to its log", async () => {
    const log = scratch("log.jsonl");
    pool.delay = (n) => n === 20 && appendFileSync(log, "\n");
    await expect(result({ log })).rejects.toMatchObject(refusal(/Another run is writing/));
  });
});

describe("unsubscribing", () => {
  const settle = () => new Promise((resolve) => setTimeout(resolve, 20));

  test("at once starts no worker and makes no log", async () => {
    const log = scratch("log.jsonl");
    events({ log }).subscribe().unsubscribe();
    await settle();
    expect([pool.widths, existsSync(log)]).toEqual([[], false]);
  });

  test("stops the workers, frees the log and drops what finishes later", async () => {
    const log = scratch("log.jsonl");
    const gate = new BehaviorSubject(0);
    pool.delay = (n) => n >= 2 && lastValueFrom(gate);
    const subscription = events({ log }).subscribe();
    await until(() => unitsIn(log).length === 2);
    subscription.unsubscribe();
    expect(pool.closed).toBe(1);
    pool.delay = () => 0;
    expect(await result({ log, resume: true })).toBe(EXPECTED);
    gate.complete();
    await settle();
    expect(unitsIn(log)).toEqual(upTo(SIZE));
  });

  test("while paused lets go of the pause", async () => {
    const paused = new BehaviorSubject(true);
    const subscription = events({ paused }).subscribe();
    await until(() => paused.observed);
    subscription.unsubscribe();
    await settle();
    // One worker is handed 16 units before the first result meets the pause.
    expect([paused.observed, pool.closed, pool.performed]).toEqual([false, 1, upTo(16)]);
  });
});
