import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { read, refusal } from "../scenario/support.js";

const CLEAN = "round,agent,quantity\n1,Ann,1200.5\n1,Zoë,2\n2,Ann,3\n2,Zoë,4\n";
const EXPECTED = {
  agents: ["Ann", "Zoë"],
  demands: [
    [[1200.5], [2]],
    [[3], [4]],
  ],
};
const SEMICOLONS = CLEAN.replaceAll(",", ";");
const TABS = CLEAN.replaceAll(",", "\t");
const withRow = (row) => CLEAN.replace("2,Ann", `${row}\n2,Ann`);

test.each([
  ["UTF-8", CLEAN],
  ["UTF-8 with a mark", `\ufeff${CLEAN}`],
  ["UTF-16LE with a mark", iconv.encode(`\ufeff${TABS}`, "utf-16le")],
  ["UTF-16BE with a mark", iconv.encode(`\ufeff${CLEAN}`, "utf-16be")],
  ["UTF-16LE without a mark", iconv.encode(CLEAN, "utf-16le")],
  ["UTF-16BE without a mark", iconv.encode(CLEAN, "utf-16be")],
  ["Windows-1252", iconv.encode(CLEAN, "windows-1252")],
  ["an accent stored apart, once", CLEAN.replace("ë", "e\u0308")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["mixed line ends, and none at the end", CLEAN.replace("\n", "\r\n").trimEnd()],
  ["semicolons", SEMICOLONS],
  ["tabs", TABS],
  ["bars", CLEAN.replaceAll(",", "|")],
  ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
  ["quotes round everything", CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ["spaces round quoted cells", CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
  ["a delimiter ending each line", CLEAN.replaceAll("\n", ",\n")],
  ["a delimiter ending each row but the header", CLEAN.replace(/(\d)\n/g, "$1,\n")],
  ["a decimal comma", SEMICOLONS.replace("1200.5", "1200,5")],
  ["a quoted decimal comma", CLEAN.replace("1200.5", '"1200,5"')],
  ["thousands commas", CLEAN.replace("1200.5", '"1,200.5"')],
  ["thousands points", SEMICOLONS.replace("1200.5", "1.200,5")],
  ["thousands spaces", SEMICOLONS.replace("1200.5", "1\u202f200,5")],
  ["thousands apostrophes", CLEAN.replace("1200.5", "1'200.5")],
  ["an exponent", CLEAN.replace("1200.5", "1.2005E+03")],
  ["full-width digits", CLEAN.replace("1200.5", "１２００．５")],
  ["titles", `Demand by round, agent and more\n"RawScenario" only\nDate:,2024-05-01\n\n${CLEAN}`],
  ["a title with commas above semicolons", `Beds, chairs, tables, and lamps\n${SEMICOLONS}`],
  ["group names above the header", `When,Who,How much\n${CLEAN}`],
  ["units below the header", CLEAN.replace("\n", "\nround,,m3\n")],
  ["blank rows", `\n${withRow("\n  \n,,")}\n,,\n`],
  ["footnotes", `${CLEAN}Source: survey of 2024\nPage 1\n`],
  ["the header again", withRow("\ufeffround,agent,quantity")],
  ["a totals row", `${CLEAN}Total,,1209.5\n`],
  ["a totals row labelled under the agents", `${CLEAN},Grand Total,1209.5\n`],
  ["subtotals", `${withRow("1 Total,,1202.5")}2 Total,,7\n`],
  ["a total in every round", `${CLEAN}1,TOTAL,1202.5\n2,TOTAL,7\n`],
  [
    "headers in any case, with spaces",
    CLEAN.replace("round,agent,quantity", " ROUND ,Agent\u00a0, Quantity"),
  ],
])("%s reads like a clean file", async (_, content) => {
  expect(await read(content)).toMatchObject(EXPECTED);
});

describe("what a flag settles", () => {
  test("another code page", async () => {
    const bytes = iconv.encode(CLEAN.replaceAll("Zoë", "Москва"), "windows-1251");
    expect(await refusal(read(bytes))).toMatch(/^trace.csv:3 is neither UTF-8.*--encoding/);
    expect((await read(bytes, { encoding: "windows-1251" })).agents).toEqual(["Ann", "Москва"]);
    expect(await refusal(read(bytes, { encoding: "utf-8" }))).toMatch(/:3 is not utf-8/);
    expect(await refusal(read(bytes, { encoding: "klingon" }))).toMatch(/no encoding named "klingon"/);
  });

  test.each([
    ["1,234", 1234, 1.234],
    ["1.234", 1.234, 1234],
  ])("%s between semicolons", async (cell, point, comma) => {
    const text = SEMICOLONS.replace("1200.5", cell);
    expect(await refusal(read(text))).toMatch(/^trace.csv:2: .*--decimal point.*--decimal comma/);
    expect((await read(text, { decimal: "point" })).demands[0][0]).toEqual([point]);
    expect((await read(text, { decimal: "comma" })).demands[0][0]).toEqual([comma]);
    expect((await read(`${text}3;Ann;0,5\n`)).demands[0][0]).toEqual([comma]);
  });

  test("1.234 between commas needs none", async () => {
    expect((await read(CLEAN.replace("1200.5", "1.234"))).demands[0][0]).toEqual([1.234]);
  });

  test("1,200 between commas needs none beside 2, and 1,234 does", async () => {
    expect((await read(CLEAN.replace("1200.5", '"1,200"'))).demands[0][0]).toEqual([1200]);
    expect(await refusal(read(CLEAN.replace("1200.5", '"1,234"')))).toContain("--decimal point");
  });

  test("an unusual delimiter", async () => {
    const text = CLEAN.replaceAll(",", "~");
    expect(await refusal(read(text))).toContain("--delimiter");
    expect(await read(text, { delimiter: "~" })).toMatchObject(EXPECTED);
    expect(await read(TABS, { delimiter: "tab" })).toMatchObject(EXPECTED);
  });

  test("negative quantities", async () => {
    const text = `${CLEAN}2,Ann,-1\n1,Zoë,−7\n`;
    expect(await refusal(read(text))).toMatch(/^trace.csv:6: "-1".*first of 2 negative.*--negatives zero/);
    const result = await read(text, { negatives: "zero" });
    expect(result).toMatchObject(EXPECTED);
    expect(result.notes).toContain("2 negative quantities as zero demand (first on line 6)");
  });

  test("names that look alike", async () => {
    const text = CLEAN.replace("2,Ann", "2,ann");
    expect(await refusal(read(text))).toMatch(/:4: "ann".*:2: "Ann".*--lookalikes merge/);
    expect(await read(text, { lookalikes: "merge" })).toMatchObject(EXPECTED);
    expect((await read(text, { lookalikes: "keep" })).agents).toEqual(["Ann", "ann", "Zoë"]);
  });

  test("an agent named like a total", async () => {
    const text = `${CLEAN}1,Total,9\n`;
    expect(await refusal(read(text))).toMatch(/:6: "Total".*not the sum.*--totals keep/);
    expect(await read(text, { totals: "skip" })).toMatchObject(EXPECTED);
    expect((await read(text, { totals: "keep" })).agents).toEqual(["Ann", "Total", "Zoë"]);
  });
});

test.each([
  ["text for a number", withRow("3,Ann,n/a"), /^trace.csv:4: "n\/a" in column "quantity" is not a number/],
  ["a hexadecimal number", withRow("3,Ann,0x10"), /:4: "0x10".* not a number/],
  ["a power", withRow("3,Ann,10²"), /:4: "10²".* not a number/],
  ["an overflowing number", withRow("3,Ann,1e999"), /:4: .* out of range/],
  ["both decimal marks", withRow('3,Ann,"2,5"'), /:4: "2,5".*decimal comma.*:2: "1200.5".*decimal point/],
  ["an unquoted thousands comma", withRow("3,Ann,1,200"), /:4 has more cells/],
  ["one that shifts an empty cell", "round,agent,quantity,note\n1,a,1,\n1,b,1,200,\n", /:3 has more cells/],
  ["a quote left open", withRow('3,"Ann,1'), /:4 has a quotation mark/],
  ["a quote that swallows a row", withRow('3,"Ann,1\n3,"Zoë",1'), /:4 has a quotation mark/],
  ["a fault below a cell of two lines", withRow('3,"A\r\nB",1\n3,Ann,x'), /:6: "x"/],
  ["a row with no round", withRow(",Ann,1"), /:4 has nothing in column "round"/],
  ["a failed look-up for an agent", withRow("3,#N/A,1"), /:4: "#N\/A".* not a name/],
  ["a row with no agent", withRow("3,,1"), /:4 has nothing in column "agent"/],
  ["a header sorted below its data", "1,a,1\n1,b,2\nround,agent,quantity\n2,a,1\n", /:1 looks like data/],
  ["a second table", "round,a,b\n1,1,2\nround,b,a\n2,5,6\n", /:3 starts a second table/],
  ["a stray byte in UTF-8", Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xe9)]), /:6 is neither UTF-8/],
  ["an empty file", "", /is empty/],
  ["a header alone", "round,agent,quantity\n", /has no rows/],
  ["no demand at all", "round,a,b\n1,0,0\n", /has no demand/],
  ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /old .*Excel workbook.*Save it as/],
])("%s is refused", async (_, content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

test("absent rows, empty cells and repeats are counted", async () => {
  const { demands, notes } = await read("round,agent,quantity\n1,a,1\n1,a,2\n1,b,\n2,b,-\n3,a,4\n3,b,5\n");
  expect(demands.flat(2)).toEqual([3, 0, 0, 0, 4, 5]);
  expect(notes).toContain("1 absent row, of 6 possible");
  expect(notes).toContain("2 empty cells");
  expect(notes).toMatch(/1 repeated row .*line 3/);
});
