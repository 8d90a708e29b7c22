import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test, vi } from "vitest";
import { createProgram } from "../../../dist/cli/program.js";
import { scratch } from "../../support/cli.js";
import { saved } from "../../support/saved.js";

const { command, settings, summary } = saved("run-unsearched");
const HEADER = `${JSON.stringify({ type: "header", version: 1, command, settings })}\n`;
const LOG = `${HEADER}${JSON.stringify({ type: "summary", summary })}\n`;

const report = async (...args) => (await createProgram()).parseAsync(["report", ...args], { from: "user" });

test("it writes the page, and the charts into a new folder", async () => {
  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const [log, page, folder] = [scratch("log", LOG), scratch("page.html"), `${scratch("a")}/charts`];
  await report(log, "--html", page, "--charts", folder);
  expect(said).toHaveBeenCalledWith(`Wrote ${page}, and 1 chart in ${folder}.\n`);
  said.mockRestore();
  expect(readFileSync(page, "utf8")).toMatch(/^<!doctype html>.*<svg.*<\/html>\n$/s);
  expect(readdirSync(folder)).toEqual(["welfare.svg"]);
});

test("it never writes over the log, under any name", async () => {
  const [log, link] = [scratch("welfare.svg", LOG), scratch("link")];
  symlinkSync(log, link);
  for (const args of [
    [log, "--html", log],
    [link, "--html", log],
    [log, "--html", link],
    [log, "--html", scratch("page.html"), "--charts", dirname(log)],
  ]) {
    await expect(report(...args)).rejects.toThrow(/is (a|the) log/);
  }
  expect(readFileSync(log, "utf8")).toBe(LOG);
});

test("an unfinished log gives advice, and no page", async () => {
  const page = scratch("page.html");
  await expect(report(scratch("log", HEADER), "--html", page)).rejects.toThrow("Add --resume");
  expect(existsSync(page)).toBe(false);
});

test("the log of an unknown command is refused", async () => {
  const log = scratch("log", LOG.replace('"run"', '"constructor"'));
  await expect(report(log, "--html", scratch("page.html"))).rejects.toThrow(
    'is of "constructor", which has no report.',
  );
});
