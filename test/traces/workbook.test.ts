import { expect, test } from "vitest";
import { read, refusal, workbook } from "../scenario/support.js";

const HEADER = ["time", "a", "b"];
const at = (time) => new Date(`2024-01-01T${time}Z`);
const withCell = (xml) => workbook({ S: [HEADER, [1, 1, { xml }]] });

test("a workbook with a title, a margin, dates, a formula and totals", async () => {
  const sum = { xml: "><f>1+1</f><v>2</v>" };
  const rows = [
    ["Demand"],
    [],
    HEADER,
    [at("02:00"), 3, "4"],
    [at("01:00"), 1.234, sum],
    ["Total", 4.234, 6],
  ];
  const { demands, notes } = await read(workbook({ S: rows.map((row) => ["", ...row]), Empty: [] }));
  expect(demands.flat(2)).toEqual([1.234, 2, 3, 4]);
  expect(notes).toContain("2024-01-01T01:00:00 to 2024-01-01T02:00:00");
});

test("no hour falls into the one before by rounding", async () => {
  const rows = Array.from({ length: 24 }, (_, hour) => [new Date(Date.UTC(2024, 0, 1, hour)), 1, 1]);
  expect((await read(workbook({ S: [HEADER, ...rows] }), { group: "hour" })).demands).toHaveLength(24);
});

test("the sheet is the only one with a trace, or the stated one", async () => {
  const [first, second] = [1, 5].map((demand) => [HEADER, [1, demand, 2]]);
  expect((await read(workbook({ About: [["Read me"]], Data: first }))).demands).toEqual([[[1], [2]]]);
  const both = workbook({ Jan: first, Feb: second });
  expect(await refusal(read(both))).toContain("Give --sheet one of: Jan, Feb.");
  expect(await refusal(read(both, { sheet: "Mar" }))).toContain('no sheet named "Mar"');
  expect((await read(both, { sheet: "feb" })).demands).toEqual([[[5], [2]]]);
});

test.each([
  ["an error", ' t="e"><f>1/0</f><v>#DIV/0!</v>', /sheet "S", row 2: "#DIV\/0!" in column "b"/],
  ["a formula that was never calculated", "><f>1+1</f><v/>", /row 2: "=formula with no saved value"/],
])("%s is not taken for zero", async (_, xml, message) => {
  expect(await refusal(read(withCell(xml)))).toMatch(message);
});

test("a formula that gives empty text is an empty cell", async () => {
  expect((await read(withCell(' t="str"><f>""</f><v></v>'))).demands).toEqual([[[1], [0]]]);
});

test("a workbook cut short is refused", async () => {
  expect(await refusal(read(withCell("><v>1</v>").slice(0, 200)))).toContain("not a readable xlsx workbook");
});

test("a workbook that would unpack past the limit is refused unopened", async () => {
  const bytes = Buffer.from(workbook({ S: [HEADER] }));
  const entry = bytes.lastIndexOf("PK\x01\x02");
  // Pads the archive so that the 300 MB it declares for its sheet is a size that deflate can reach.
  bytes.writeUInt32LE(300_000, entry + 20);
  bytes.writeUInt32LE(300_000_000, entry + 24);
  const end = bytes.lastIndexOf("PK\x05\x06");
  const padded = Buffer.concat([bytes.subarray(0, end), Buffer.alloc(300_000), bytes.subarray(end)]);
  expect(await refusal(read(padded))).toMatch(/bytes once unpacked, and the limit is 200,000,000/);
});

test.each(['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', '<row r="4000000000"></row>'])(
  "one far cell cannot fill the memory: %s",
  async (xml) => {
    expect(await refusal(read(workbook({ S: xml })))).toMatch(
      /cells, counting the empty ones between, and the limit/,
    );
  },
);

test("a hidden sheet is read only if it is asked for", async () => {
  const sheets = { Old: [HEADER, [1, 1, 2]], New: [HEADER, [1, 5, 6]] };
  const book = workbook(sheets, (xml) => xml.replace('name="Old"', '$& state="hidden"'));
  expect((await read(book)).demands).toEqual([[[5], [6]]]);
  expect((await read(book, { sheet: "Old" })).demands).toEqual([[[1], [2]]]);
});

test("a formula saved as 0 stands if others in its column have values", async () => {
  const rows = [0, 7].map((value, row) => [row, 1, { xml: `><f>X1</f><v>${value}</v>` }]);
  const book = workbook({ S: [HEADER, ...rows] }, (xml) =>
    xml.replace("</sheets>", '$&<calcPr fullCalcOnLoad="1"/>'),
  );
  expect((await read(book)).demands.flat(2)).toEqual([1, 0, 1, 7]);
});

test("a merged round belongs to each row, and a merged quantity counts once", async () => {
  const merges = '<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C2:C3"/></mergeCells>';
  const rows = [
    ["round", "team", "cpu"],
    [1, "a", 4],
    ["", "b", ""],
  ];
  const book = workbook({ S: rows }, (xml) => xml.replace("</sheetData>", `$&${merges}`));
  expect((await read(book)).demands).toEqual([[[4], [0]]]);
});

test("a time of day and a length of time are not dates", async () => {
  const [evening, length] = [{ xml: ' s="2"><v>0.75</v>' }, { xml: ' s="3"><v>1.5</v>' }];
  const book = workbook({
    S: [
      ["date", "time", "length", "user", "cpu"],
      [at("00:00"), evening, length, "a", 4],
    ],
  });
  expect((await read(book, { round: "date,time", duration: "length" })).demands.flat(2)).toEqual([1, 4, 1]);
});
