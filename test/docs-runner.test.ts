// @module-tag processes
import { spawnSync } from "node:child_process";
import { dirname, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "./support/cli.js";

const block = (language, ...lines) => `\`\`\`${language}\n${lines.join("\n")}\n\`\`\`\n\n`;
const count = (...shown) => block("console", "$ seq 9 13", ...shown);

function follow(markdown) {
  const page = scratch("page.md", markdown);
  const runner = [resolve("scripts/docs/run.ts"), page];
  return spawnSync(resolve("node_modules/.bin/jiti"), runner, { cwd: dirname(page), encoding: "utf8" });
}

test("a page whose examples are true passes", () => {
  const { status, stderr } = follow(
    block("sh", "npm ci && false") +
      block("yaml", "# a.yaml", "version: 1") +
      block("console", "$ grep \\", "  version a.yaml", "version: 1", "", "$ false  # exits 1") +
      count("9", "10", "…", "13") +
      block("ts", "console.log(6 * 7);") +
      block("text", "42"),
  );
  expect([status, stderr]).toEqual([0, ""]);
});

test.each([
  ["part of a line", count("…", "1", "…"), "page.md:2 fails. The page shows:\n1\n"],
  ["lines out of order", count("…", "12", "…", "10", "…"), "The page shows:\n10\n"],
  ["one line shown twice", count("…", "10", "…", "10", "…"), "The page shows:\n10\n"],
  ["a gap that is not marked", count("9", "11"), "The page shows:\n9\n11\n"],
  ["an unmarked start", count("10", "…"), "The page shows:\n10\n"],
  ["an unmarked end", count("…", "12"), "The page shows:\n12\n"],
  ["a command that fails", block("sh", "true", "false"), "page.md:3 fails. It exits with 1, not 0"],
  ["a command that should fail", block("console", "$ true # exits 1"), "It exits with 0, not 1"],
  ["code that breaks strict", block("ts", "const same = (x) => x;"), "TS7006"],
  ["code that throws", block("ts", 'throw new Error("broken");'), "Error: broken"],
  ["code with other output", block("ts", "console.log(41);") + block("text", "42"), "The page shows:\n42\n"],
  ["no examples", "# Title\n", "has no examples"],
])("a page with %s fails", (_, markdown, message) => {
  const { status, stderr } = follow(markdown);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
