import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { times } from "../../dist/support/arrays.js";
import { readTrace } from "../../dist/traces/read.js";
import { fixture, read, refusal, workbook } from "../scenario/support.js";

const DAY = 86_400;
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));
const flat = async (...input: Parameters<typeof read>) => (await read(...input)).demands.flat(2);
const swf = (...jobs: (number | string)[][]) =>
  jobs
    .map(([id, submit, run, size, user, asked = -1, status = 1]) =>
      [id, submit, 500, run, size, -1, -1, asked, -1, -1, status, user, 7, -1, -1, -1, -1, -1].join(" "),
    )
    .join("\n");

describe("the Standard Workload Format", () => {
  test("a round's demand is processor-seconds over the seconds in a day", async () => {
    const { agents, demands, notes } = await read(fixture("jobs.swf"));
    expect(agents).toEqual(["1", "2"]);
    expect(demands.flat(2)).toEqual(near([(8 * 3600) / DAY, (4 * 600) / DAY, (2 * 60) / DAY, 0]));
    expect(notes).toContain("Read 3 jobs");
  });

  test("rounds count from time 0, idle ones too, and a job runs across midnight", async () => {
    const log = swf([1, 1.5 * DAY, DAY, 4, 10], [2, 4 * DAY, DAY, 3, 9]);
    expect(await flat(log)).toEqual([0, 0, 0, 2, 0, 2, 0, 0, 3, 0]);
    expect(await flat(log, { agent: "group" })).toEqual([0, 2, 2, 0, 3]);
    expect(await flat(log, { group: "week" })).toEqual(near([3 / 7, 4 / 7]));
  });

  test("unknown jobs are counted, and the processors requested stand in for those used", async () => {
    const log = swf(
      [1, 0, DAY, -1, 1, 5],
      [2, 0, -1, 4, 2],
      [3, 0, DAY, -1, 2],
      [4, -1, DAY, 4, 2],
      [5, 0, DAY, 2, -1],
    );
    const { agents, demands, notes } = await read(log);
    expect([agents, demands.flat(2)]).toEqual([
      ["1", "unknown"],
      [5, 2],
    ]);
    expect(notes).toMatch(
      /time is unknown \(line 4\).*length is unknown \(line 2\).*size is unknown \(line 3\)/s,
    );
  });

  test("the stretches of a job that was swapped out are not more jobs", async () => {
    expect(
      await flat(swf([1, 0, DAY, 4, 1], [1, 0, DAY / 2, 4, 1, -1, 2], [1, 0, DAY / 2, 4, 1, -1, 3])),
    ).toEqual([4]);
  });

  test("a line cut short is refused", async () => {
    expect(await refusal(read(`${swf([1, 0, 5, 4, 1])}\n2 10 0`))).toMatch(/:2 has 3 fields.*18 numbers/);
  });
});

describe("sacct", () => {
  const COLUMNS = { round: "Submit", agent: "Account", quantity: "AllocCPUS" };

  test("steps are not jobs", async () => {
    const { agents, demands } = await read(fixture("sacct-steps.txt"), { agent: "Account" });
    expect(agents).toEqual(["biology", "physics"]);
    expect(demands.flat(2)).toEqual(near([0, (8 * 2) / 24, (4 * 10) / 1440, 0]));
  });

  test("with a column for rounds, each job counts once, and a note says so", async () => {
    const { demands, notes } = await read(fixture("sacct-steps.txt"), COLUMNS);
    expect(demands.flat(2)).toEqual([0, 8, 4, 0, 2, 0]);
    expect(notes).toContain('--duration "Elapsed"');
  });

  test("a quotation mark is a letter", async () => {
    expect(await flat(fixture("sacct-quote.txt"))).toEqual([8, 0, 0, 4, 2, 0, 0, 1]);
  });

  const padded = (...rows: string[]) =>
    [
      "JobID           JobName      User              Submit    Elapsed  AllocCPUS ",
      "------------ ---------- --------- ------------------- ---------- ---------- ",
      ...rows,
    ].join("\n");

  test("columns are cut where the dashes end, in bytes", async () => {
    expect(await flat(fixture("sacct-plain.txt"))).toEqual([8, 0, 0, 4]);
    const log = padded(
      "12345678_100   é big é       ann 2024-03-01T12:00:00 1-12:00:00          8 ",
      "12345678_10+      batch           2024-03-01T12:00:00 1-12:00:00          8 ",
    );
    expect(await flat(log.replace("  é big é", " é big é"))).toEqual([4, 8]);
  });

  test("a name that was cut short is refused", async () => {
    const log = padded("1                     x research+ 2024-03-01T00:00:00 1-00:00:00          8 ");
    expect(await refusal(read(log))).toMatch(/:3: "research\+".*-P/);
    expect(await flat(log, { lookalikes: "merge" })).toEqual([8]);
  });

  test.each([
    ["jobs.swf", {}, true],
    ["sacct-steps.txt", {}, true],
    ["sacct-steps.txt", COLUMNS, false],
    ["sacct-steps.txt", { ...COLUMNS, duration: "Elapsed" }, true],
    ["sacct-plain.txt", {}, false],
    ["long-job.csv", { end: "end_time" }, true],
    ["long-job.csv", { round: "submit_time", quantity: "gpu_num" }, false],
  ])("whether %s with %j is a job log", async (file, flags, expected) => {
    expect((await readTrace(fixture(file), file, { file, ...flags })).isJobLog).toBe(expected);
  });
});

describe("any table", () => {
  test.each([{ duration: "duration" }, { end: "end_time" }])("%j counts lengths", async (flags) => {
    const minute = 8 / 1440;
    expect(await flat(fixture("long-job.csv"), flags)).toEqual(near([5, 0, 8, minute, 8, minute, 3, 0]));
  });

  test.each([
    ["duration", "129600"],
    ["duration_min", "2160"],
    ["Length (h)", "36"],
    ["duration", "36:00:00"],
    ["duration", "1-12:00:00"],
    ["duration", "1 days 12:00:00"],
    ["duration", "1d12h"],
    ["duration", "1.5 days"],
    ["duration", "P1DT12H"],
  ])("%s of %s is a day and a half", async (duration, length) => {
    expect(await flat(`start,user,${duration},cpu\n2024-01-01,a,${length},4`, { duration })).toEqual([4, 2]);
  });

  test("months have their own lengths", async () => {
    const log = "start,end,user,cpu\n2024-01-31,2024-03-02,a,31";
    expect(await flat(log, { end: "end", group: "month" })).toEqual(near([1, 31, 1]));
  });

  test("a job across a change of the clocks keeps its true length", async () => {
    const log = "start,end,user,cpu\n2024-10-27T01:00+02:00,2024-10-27T03:00+01:00,a,24";
    expect(await flat(log, { end: "end" })).toEqual([3]);
  });

  test("it agrees with a count of each minute, in any order of the rows", { tags: "search" }, async () => {
    const job = fc.tuple(fc.nat(300), fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 9 }));
    const demandsOf = (jobs) =>
      flat(["start_min,length,cpu,user", ...jobs.map((each) => `${each},a`)].join("\n"), {
        duration: "length",
        group: "hour",
      });
    const property = fc.asyncProperty(fc.array(job, { maxLength: 8 }), async (others) => {
      const jobs = [[0, 1, 1], ...others];
      const hours = times(
        Math.ceil(Math.max(...jobs.map(([start, length]) => start + length)) / 60),
        () => 0,
      );
      for (const [start, length, size] of jobs)
        for (let minute = start; minute < start + length; minute++)
          hours[Math.floor(minute / 60)] += size / 60;
      const demands = await demandsOf(jobs);
      expect(demands).toEqual(hours.map((value) => expect.closeTo(value, 9)));
      expect(await demandsOf(jobs.toReversed())).toEqual(demands);
    });
    await fc.assert(property, { numRuns: 30 });
  });

  test.each([
    ["2024-01-02,2024-01-01", { end: "x" }, /:2: "2024-01-01".*ends before it starts\. Correct it/],
    ["2024-01-02,-5", { duration: "x" }, /:2: "-5".*ends before it starts/],
    ["2024-01-02,1:30", { duration: "x" }, /:2: "1:30".*not a length of time/],
    ["2024-01-02,9999-12-31", { end: "x" }, /:2: "9999-12-31".*rounds, and the limit/],
    ["2024-01-02,Unknown", { end: "x" }, /no job whose length and size are known/],
    ["2024-01-02,5", { end: "x", duration: "x" }, /both --end and --duration/],
  ])("%s with %j is refused", async (cells, flags, message) => {
    expect(await refusal(read(`start,x,user,cpu\n${cells},a,1`, flags))).toMatch(message);
  });
});

describe("gzip", () => {
  test("every form is read as what is inside", async () => {
    expect(await flat(fixture("pd-index.csv.gz"))).toEqual([4, 1, 2, 0, 6, 2, 3, 1, 1, 0, 9, 3]);
    expect(await flat(gzipSync(swf([1, 0, DAY, 4, 1])))).toEqual([4]);
    expect(
      await flat(
        gzipSync(
          workbook({
            S: [
              ["round", "a", "b"],
              [1, 2, 3],
            ],
          }),
        ),
      ),
    ).toEqual([2, 3]);
  });

  test("a file cut short is refused", async () => {
    expect(await refusal(read(fixture("pd-index.csv.gz").subarray(0, 80)))).toContain("damaged gzip file");
  });

  test("the limit on size holds for what is inside", { tags: "search" }, async () => {
    const member = gzipSync(Buffer.alloc(1e6, "1"));
    expect(await refusal(read(Buffer.concat(times(201, () => member))))).toContain(
      "limit of 200,000,000 bytes",
    );
  });
});
