import { afterEach, expect, test, vi } from "vitest";
import { read, refusal } from "../scenario/support.js";

afterEach(() => vi.unstubAllEnvs());

/** The k-th stamp gets a demand of 2^k, and the rows are written backwards. Returns each round's demand. */
async function roundsOf(stamps, flags = {}) {
  const rows = stamps.map((stamp, k) => `"${stamp}",a,${2 ** k}`).reverse();
  return (await read(["round,agent,quantity", ...rows].join("\n"), flags)).demands.flat(2);
}

test.each([
  [["-1", "9", "10"]],
  [["9.0", "10.0", "100.0"]],
  [["Week 9", "Week 10", "week 11"]],
  [["2023-12-31", "2024-01-02", "2024-02-01"]],
  [["2023/12/31", "2024/1/2", "2024/2/1"]],
  [["31/12/2023", "02/01/2024", "01/02/2024"]],
  [["12/31/2023", "1/2/2024", "2/1/2024"]],
  [["12/31/23", "1/2/24", "2/1/24"]],
  [["31.12.2023", "02.01.2024", "01.02.2024"]],
  [["31122023", "02012024", "01022024"]],
  [["31-Dec-23", "2 January 2024", "Thu, Feb 1, 2024"]],
  [["Dec 2023", "2024-01", "02/2024"]],
  [["2023-W52", "2024-W01", "2024-W10"]],
  [["Q4 2023", "2024-Q1", "Q2 2024"]],
  [["1/13/2024 12:30 AM", "1/13/2024 9:00 AM", "1/13/2024 12:00:01 PM"]],
  [["2024-01-01 00:00:00.250", "2024-01-01 00:00:00.5", "2024-01-01T00:01"]],
  [["2024-01-01T12:00+05:30", "2024-01-01T07:00:00Z", "2024-01-01 03:00:00-0500"]],
  [["9:00", "10:00", "10:30"]],
])("%j are three rounds in order", async (stamps) => {
  expect(await roundsOf(stamps)).toEqual([1, 2, 4]);
});

test("one time written two ways is one round", async () => {
  expect(await roundsOf(["2024-01-01T01:00+01:00", "2024-01-01T00:00Z", "2024-01-02T00:00Z"])).toEqual([
    3, 4,
  ]);
});

test("ambiguous dates need --dates", async () => {
  const stamps = ["02/01/2024", "01/02/2024"];
  expect(await refusal(roundsOf(stamps))).toMatch(
    /:2: "01\/02\/2024".*--dates day-first or --dates month-first\./,
  );
  expect(await roundsOf(stamps, { dates: "day-first" })).toEqual([1, 2]);
  expect(await roundsOf(stamps, { dates: "month-first" })).toEqual([2, 1]);
  expect(await refusal(roundsOf(["24/01/13", "23/02/14"]))).toContain("--dates year-first");
  expect(await roundsOf(["24/01/13", "23/02/14"], { dates: "year-first" })).toEqual([2, 1]);
});

// 28 January 2024 was a Sunday.
const TIMES = ["01-28 23:10", "01-28 23:50", "01-29 00:00", "01-29 07:00", "02-04 12:00"].map(
  (time) => `2024-${time}`,
);

test.each([
  ["hour", [3, 4, 8, 16]],
  ["day", [3, 12, 16]],
  ["week", [3, 28]],
  ["month", [15, 16]],
])("grouping by %s is the same in every time zone", async (group, expected) => {
  for (const zone of ["UTC", "America/New_York", "Asia/Kathmandu"]) {
    vi.stubEnv("TZ", zone);
    expect(await roundsOf(TIMES, { group })).toEqual(expected);
  }
});

test("one place's days are its own, and the hour that repeats in autumn is two", async () => {
  const stamps = ["2024-10-27T00:30+02:00", "2024-10-27T02:30+02:00", "2024-10-27T02:30+01:00"];
  expect(await roundsOf(stamps, { group: "day" })).toEqual([7]);
  expect(await roundsOf(stamps, { group: "hour" })).toEqual([1, 2, 4]);
});

test("times from several zones are grouped by UTC", async () => {
  expect(await roundsOf(["2024-01-02T08:00+09:00", "2024-01-01T10:00-05:00"], { group: "day" })).toEqual([3]);
});

test.each([
  [["20240130", "20240131", "20240201"]],
  [["45321", "45322.5", "45323"]],
  [["1706572800", "1706745599", "1706745600"]],
  [["1706572800000", "1706745599999", "1706745600000"]],
])("%j are two days of January and one of February", async (stamps) => {
  expect(await roundsOf(stamps, { group: "month" })).toEqual([3, 4]);
});

test.each([
  [["2024-02-28", "2024-02-30"], {}, /"2024-02-30".* not a date in the calendar/],
  [["13/01/2024", "01/14/2024"], {}, /"13\/01\/2024".* not month-first, like .*"01\/14\/2024"/],
  [["13/01/2024"], { dates: "month-first" }, /not month-first, as --dates asks/],
  [["2024-12-01", "13/01/2024"], {}, /may have swapped.*--dates day-first/],
  [["2024-01-01 10:00", "2024-01-01 11:00Z"], {}, /has no time zone/],
  [["2024-01-01 25:00"], {}, /is not a round/],
  [["1", "2024-01-01"], {}, /is not written like/],
  [["31.01", "01.02"], {}, /is not a round/],
  [["spring", "autumn"], {}, /"autumn" in column "round" is not a round/],
  [["1", "2"], { group: "day" }, /Leave out --group/],
])("%j with %j is refused", async (stamps, flags, message) => {
  expect(await refusal(roundsOf(stamps, flags))).toMatch(message);
});

test("a time with no row is not a round, and the notes say so", async () => {
  const { demands, notes } = await read("round,a,b\n1,1,2\n2,3,4\n5,5,6\n");
  expect(demands.map((round) => round.flat())).toEqual([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
  expect(notes).toContain("longer gaps in 1 of 2 steps");
});
