import { dirname } from "node:path";
import { expect, test } from "vitest";
import { readOutline } from "../../dist/runner/log/read-log.js";
import { scratch } from "../support/cli.js";

const header = { type: "header", version: 1, command: "run", settings: { name: "é".repeat(100_000) } };
const summary = { type: "summary", summary: { version: 1, results: [] } };
const text = (lines, end = "\n") => lines.map((line) => JSON.stringify(line) + end).join("");

test.each(["\n", "\r\n"])("a finished log gives its settings and summary, with line ends %j", async (end) => {
  const file = scratch("log.jsonl", text([header, { type: "done", unit: 0 }, summary], end));
  expect(await readOutline(file)).toEqual({
    command: "run",
    settings: header.settings,
    summary: summary.summary,
  });
});

test.each([
  ["an empty file", "", /not a sama-arena log/],
  ["a trace", "round,agent\n1,a\n", /not a sama-arena log/],
  ["a --json result", text([summary.summary]), /not a sama-arena log/],
  ["a newer log", text([{ ...header, version: 2 }, summary]), /version 2.*Upgrade/],
])("%s is refused", async (_, content, message) => {
  await expect(readOutline(scratch("log.jsonl", content))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test.each([text([header]), text([header, summary]).slice(0, -5)])(
  "an unfinished log has no summary",
  async (content) => {
    expect(await readOutline(scratch("log.jsonl", content))).toMatchObject({
      command: "run",
      summary: undefined,
    });
  },
);

test("a missing file and a folder are named as such", async () => {
  await expect(readOutline(scratch("absent"))).rejects.toThrow(/no such file/);
  await expect(readOutline(dirname(scratch("absent")))).rejects.toThrow(/is a folder/);
});
