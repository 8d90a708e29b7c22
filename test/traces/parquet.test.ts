import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { times } from "../../dist/support/arrays.js";
import { fixture, read, refusal } from "../scenario/support.js";

const parquet = (columns: Record<string, unknown[]>) =>
  new Uint8Array(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })) }),
  );

test("long identifiers keep their digits, and a null is an empty cell", async () => {
  const { agents, demands } = await read(
    parquet({ round: [1n, 1n], user: [2n ** 60n, 2n ** 60n + 1n], demand: [2.5, null] }),
  );
  expect(agents).toEqual(["1152921504606846976", "1152921504606846977"]);
  expect(demands).toEqual([[[2.5], [0]]]);
});

test("a NaN is a missing value", async () => {
  const file = parquet({ round: [1, 2], a: [1.5, Number.NaN], b: [2, 3] });
  expect(await refusal(read(file))).toMatch(/row 2: "NaN".*--missing zero/);
});

test("a file cut short is refused", async () => {
  expect(await refusal(read(fixture("pd-jobs.parquet").subarray(0, 900)))).toContain(
    "not a readable Parquet file",
  );
});

test("a small file of too many cells is refused from its summary", async () => {
  const file = Buffer.from(parquet(Object.fromEntries(times(21, (k) => [`c${k}`, times(1000, () => 1)]))));
  // Thrift writes a count of 1,000 rows as 16 d0 0f, and one of 1,000,000 as 16 80 89 7a.
  const start = file.length - 8 - file.readUInt32LE(file.length - 8);
  const summary = Buffer.from(
    file.toString("latin1", start, file.length - 8).replaceAll("\x16\xd0\x0f", "\x16\x80\x89\x7a"),
    "latin1",
  );
  const end = Buffer.from("....PAR1");
  end.writeUInt32LE(summary.length);
  expect(await refusal(read(Buffer.concat([file.subarray(0, start), summary, end])))).toContain(
    "21,000,000 cells",
  );
});
