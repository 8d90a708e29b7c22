import { expect, test } from "vitest";
import { printed, savedPage, wordsOf } from "../../support/documents.js";
import { saved } from "../../support/saved.js";

test("each command of a reproduction has the flags of its extensions", async () => {
  const { command, settings, summary } = saved("reproduce");
  summary.claims[0].evidence = { kind: "command", sentence: "", command: "sama-arena run paper-2x2" };
  const extensions = ["--model", "my model.onnx"];
  const evidence = "sama-arena run paper-2x2 --model 'my model.onnx'";
  expect(await printed({ command, settings }, summary, { extensions })).toContain(`    ${evidence}`);
  const page = wordsOf(
    await savedPage({ command, settings, summary: { ...summary, figures: [] }, extensions }),
  );
  expect(page).toContain(evidence);
  expect(page).toContain("--effort none --model 'my model.onnx'");
});
