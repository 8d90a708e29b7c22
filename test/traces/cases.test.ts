/** Small files in the forms that real exports have. The expected demands are copied from their cells. */
import { describe, expect, test } from "vitest";
import { times } from "../../dist/support/arrays.js";
import { fixture, read, refusal } from "../scenario/support.js";

const flat = async (...input: Parameters<typeof read>) => (await read(...input)).demands.flat(2);
const FRAME = [4, 1, 2, 0, 6, 2, 3, 1, 1, 0, 9, 3];
const BOOK = [5, 2, 6, 3, 7, 4, 8, 5, 9, 6, 10, 7, 11, 8, 12, 9];

/** The flags of the command in a refusal, if it has one. */
async function suggested(content: Parameters<typeof read>[0], flags = {}) {
  const command = (await refusal(read(content, flags))).split("\n")[1];
  const pairs = [...(command ?? "").matchAll(/--(\w+) (?:'([^']*)'|(\S+))/g)];
  return command && Object.fromEntries(pairs.map(([, flag, quoted, bare]) => [flag, quoted ?? bare]));
}

test.each([
  ["year-month.csv", {}, [10, 20, 11, 21, 12, 22, 13, 23]],
  ["two-years.csv", {}, [10, 20, 11, 21, 100, 200, 110, 210]],
  ["date-hour.csv", { round: "date,hour" }, [1, 0, 2, 0, 0, 3, 0, 4]],
  ["date-hour.csv", { round: ["hour", "date"], group: "day" }, [3, 0, 0, 7]],
  ["dates-across.csv", {}, [4, 1, 5, 2, 6, 3]],
  ["chart-tab.xlsx", {}, [4, 2, 3, 5]],
  ["no-cell-references.xlsx", {}, BOOK],
  ["hours-as-duration.xlsx", {}, [36, 0, 0, 6]],
  ["nan.csv", { missing: "zero" }, [0, 2, 3, 4]],
  ["r-na.csv", { missing: "zero" }, [4, 0, 0, 5, 2, 1]],
  ["seconds-day1.csv", { group: "hour" }, [5, 2, 0, 8, 2, 0]],
  ["seconds-late.csv", { group: "hour", clock: "seconds" }, [5, 2, 2, 8]],
  ["mon-yy.csv", {}, [4, 2, 6, 4, 1, 1]],
  ["month-names.csv", {}, [4, 2, 6, 4, 1, 1]],
  ["year-called.csv", {}, [1, 2, 3, 4]],
  ["pd-multicol.csv", {}, FRAME],
  ["pd-multirow.xlsx", {}, FRAME],
  ["pd-multicol.parquet", {}, [4, 1.5, 2, 0, 6, 2, 3, 0]],
  ["pd-jobs.parquet", {}, [4, 1.5, 2, 0, 6, 2, 3, 0]],
  ["pd-jobs.parquet", { duration: "duration", quantity: "cpu" }, [4, 2, 8, 4, 3, 1.5]],
  ["grafana-units.csv", {}, [512, 1536, 640, 1280]],
  ["currency.csv", {}, [1200.5, 0, 0, 80]],
])("%s with %j", async (file, flags, expected) => {
  expect(await flat(fixture(file), flags)).toEqual(expected);
});

test("dates counted from 1904 are on their own days", async () => {
  const { demands, notes } = await read(fixture("dates-1904.xlsx"), { group: "day" });
  expect(demands.flat(2)).toEqual(BOOK);
  expect(notes).toContain("2024-01-01 to 2024-01-04");
});

test.each([
  ["uncalculated.xlsx", {}, /row 2: .* "gpu" was never calculated.*recalculate/],
  ["nan.csv", {}, /:2: "NaN".* 1 missing value.*--missing zero/],
  ["r-na.csv", {}, /:2: "NA".*first of 2 missing values/],
  ["no-start.csv", { round: "creation_time", agent: "app" }, /:2 .*1 row with no time.*--untimed skip/],
  ["seconds-late.csv", { group: "hour" }, /--clock seconds or --clock spreadsheet/],
  ["site-summary.csv", {}, /No column seems to hold a time.*scenario that generates demands[^\n]*$/],
])("%s with %j is refused", async (file, flags, message) => {
  expect(await refusal(read(fixture(file), flags))).toMatch(message);
});

describe("a suggestion", () => {
  test.each([
    ["cost-explorer.csv", {}, [10.5, 4, 20, 8]],
    ["six-meters.csv", {}, [1, 2, 3, 4, 5, 6, 2, 3, 4, 5, 6, 7]],
    ["coded-regions.csv", {}, [5, 1, 7, 0, 40, 9, 6, 2, 8, 1, 44, 7]],
    ["team-called-product.csv", {}, [40, 12, 5, 42, 15, 6, 38, 12, 7]],
    ["date-hour.csv", {}, [1, 0, 2, 0, 0, 3, 0, 4]],
    ["two-years.csv", { round: "month" }, [10, 20, 11, 21, 100, 200, 110, 210]],
    ["dates-across.csv", { round: "month" }, [4, 1, 5, 2, 6, 3]],
    ["sacct-quote.txt", { quantity: "cores" }, [8, 0, 0, 4, 2, 0, 0, 1]],
    ["no-start.csv", {}, [0, 4, 2, 0]],
  ])("for %s with %j gives its demands", async (file, flags, expected) => {
    expect(await flat(fixture(file), await suggested(fixture(file), flags))).toEqual(expected);
  });

  test.each([
    [fixture("pod-list.csv"), { round: "creation_time", quantity: "cpu_milli,memory_mib,num_gpu" }],
    [
      fixture("long-job.csv"),
      { round: "submit_time", agent: "user", quantity: "gpu_num", duration: "duration" },
    ],
    ["date,day,hour,a,b\n2024-01-31,31,1,1,2\n2024-01-31,31,2,3,4", { round: "date,hour" }],
    ["round,team,cpu,gpu\n1,a,1,2\n2,a,3,4", { agent: "team" }],
    ["Read at,A,B,Campus\n2024-01-01,1,2,3\n2024-01-02,2,5,7", { quantity: "A,B" }],
    ["anno,mese,regione,dosi\n2023,12,a,1\n2024,1,a,2\n2024,1,b,2", { round: "anno,mese", quantity: "dosi" }],
    [
      "when,dep,n\n2024-01-01,11,5\n2024-01-01,24,7\n2024-01-02,11,6\n2024-01-02,24,9",
      { agent: "dep", quantity: "n" },
    ],
    [
      'when,"a, b",c\n2024-01-01,1,NA\n2024-01-02,-3,4',
      { quantity: "a, b,c", missing: "zero", negatives: "zero" },
    ],
    [
      "submitted_at,started_at,ended_at,user,gpus\n0,5,9,a,1\n1,9,20,b,2",
      { round: "started_at", end: "ended_at" },
    ],
  ])("chooses by what columns hold (%#)", async (content, expected) => {
    expect(await suggested(content)).toMatchObject(expected);
  });

  test.each([
    ["a ranking", "Rank,Site,Visits\n1,a,4\n2,b,3\n3,c,1"],
    ["a file with no header", "2024-01-01,a,4\n2024-01-01,b,5\n2024-01-02,a,6"],
    ["ambiguous dates", "when,a,b\n01/02/2024,1,2\n02/01/2024,3,4"],
    ["a bad cell", "when,a,b\n2024-01-01,1,2\n2024-01-02,3,many\n2024-01-03,3,4"],
    ["no demand", "when,a,b\n2024-01-01,0,0"],
    [
      "running totals",
      `t,lab,beds,tests\n${times(60, (k) => `${k >> 1},${"ab"[k % 2]},${k % 7},${k * k}`).join("\n")}`,
    ],
  ])("is not made for %s", async (_, content) => {
    expect(await suggested(content)).toBeUndefined();
  });
});

test.each([
  ["years and month names", "Year,Month,a,b\n2024,January,3,4\n2023,December,1,2", {}],
  ["years and quarters", "Year,Quarter,a,b\n2024,Q1,3,4\n2023,Q4,1,2", {}],
  ["week 53 and week 1", "year,week,a,b\n2024,1,3,4\n2023,53,1,2", {}],
  ["a date and a time", "Date,Time,a,b\n01/02/2024,00:00,3,4\n31/01/2024,23:30,1,2", { round: "Date,Time" }],
  ["counted days and hours", "day,hour,a,b\n2,0,3,4\n1,23,1,2", { round: "day,hour" }],
  [
    "hours from 1 to 24",
    "date,hour,a,b\n2024-01-01,24,1,2\n2024-01-02,1,3,4",
    { round: "date,hour", group: "day" },
  ],
  [
    "a month that needs no year",
    "year,month,a,b\n2023,1,1,2\n2024,2,3,4",
    { round: "month", quantity: "a,b" },
  ],
  ["weeks of months", "month,week,a,b\nJan,4,1,2\nFeb,1,3,4", {}],
  ["months across a new year", "Month,a,b\nDec,1,2\nJan,3,4", {}],
  ["months out of order", "Month,a,b\nFeb,3,4\nJan,1,2", {}],
  ["years across the top", "Country,2022,2021,Total\na,3,1,4\nb,4,2,6\nTotal,7,3,10\nSource: us,,,", {}],
  ["months across, with no corner", ",Jan,Feb\n,m3,m3\n,-,-\na,1,3\nb,2,4", {}],
  ["years above months", ",2023,2024\nteam,Mar,Mar\na,1,3\nb,2,4", {}],
  ["merged years above months", ",2023,,2024,\nteam,Jan,Feb,Jan,Feb\na,1,2,3,4", {}],
  ["a period in the title", "Period,2024-01-01,2024-01-02\nround,team,cpu,gpu\n1,a,1,2\n1,b,3,4", {}],
  ["two rows with remarks", ",cpu,cpu,\nteam,a,b,note\ndate,,,\n1,1,2,x\n2,3,4,y", {}],
  ["euros", "Datum;a;b\n31.01.2024;1,00 €;2,00 €\n01.02.2024;3,00 €;4", {}],
  ["a remark of two lines", 'round,team,note,cpu\n1,a,"x, y, z, w\nv, u",1\n1,b,,2\n2,a,,3\n2,b,,4', {}],
  ["a terminal's colours", "round,team,cpu\n1,\x1b[32ma\x1b[0m,1\n1,b,2\n2,a,3\n2,b,4", {}],
])("%s are read in order", async (_, content, flags) => {
  expect(await flat(content, flags)).toEqual([1, 2, 3, 4]);
});

test("rounds across the top below their resources are not added together", async () => {
  expect(await flat(",cpu,,gpu,\nteam,2024-01,2024-02,2024-01,2024-02\na,1,3,2,4")).toEqual([1, 2, 3, 4]);
});

test("each resource has its own unit", async () => {
  expect(await flat("round,team,resource,quantity\n1,a,cpu,2\n1,a,mem,1Ki\n2,a,mem,1 kB")).toEqual([
    2, 1.024, 0, 1,
  ]);
});

test.each([
  ["days without a year", "date,a,b\nJan-30,1,2\nJan-31,3,4\nFeb-01,5,6", /"Jan-30".*a day or in a year/],
  ["a month twice", "Month,a,b\nDec,1,2\nJan,3,4\nDec,5,6", /:4: "Dec".*another year/],
  ["a month twice across the top", "team,Dec,Jan,Dec\na,1,2,3", /:1 has a time twice/],
  ["two currencies", "round,team,amount\n1,a,$4\n1,b,€4", /:3: "€4".*same kind of unit/],
  ["bytes beside bare numbers", "round,team,amount\n1,a,4 GB\n1,b,4", /:3: "4".*same kind of unit/],
  [
    "quotes that swallow a row",
    'round,team,note,cpu\n1,a,"big,1\n2,b,x,2\n3,a,5",3',
    /:2 has a quotation mark/,
  ],
  ["a code beside the quantities", "round,team,dep,cpu\n1,a,01,4\n1,b,02,5", /--quantity cpu$/],
  ["minutes beside hours", "hour,minute,a,b\n1,0,1,2\n1,30,3,4\n2,0,5,6", /--round hour,minute/],
])("%s is refused", async (_, content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});
