import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkWritable, writeWhole } from "../../dist/support/files.js";
import { scratch } from "../support/cli.js";

test("checking changes nothing, and writing leaves only the file", () => {
  const file = scratch("page.html", "old");
  checkWritable(file);
  expect(readFileSync(file, "utf8")).toBe("old");
  writeWhole(file, "new");
  expect([readFileSync(file, "utf8"), readdirSync(dirname(file))]).toEqual(["new", ["page.html"]]);
});

test("a link is followed, not replaced", () => {
  const [file, link] = [scratch("page.html", "old"), scratch("link")];
  symlinkSync(file, link);
  writeWhole(link, "new");
  expect([readFileSync(file, "utf8"), lstatSync(link).isSymbolicLink()]).toEqual(["new", true]);
});

test.each([checkWritable, (file) => writeWhole(file, "new")])(
  "bad paths and logs are refused (%#)",
  (write) => {
    const header = '{"type":"header","version":1}\n';
    const log = scratch("log.jsonl", header);
    expect(() => write(log)).toThrow(/it is a log/);
    expect(() => write(dirname(log))).toThrow(/it is a folder/);
    expect(() => write(join(dirname(log), "absent", "page.html"))).toThrow(/folder does not exist/);
    expect([readFileSync(log, "utf8"), readdirSync(dirname(log))]).toEqual([header, ["log.jsonl"]]);
  },
);
