import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { z } from "zod";
import { TRACE_FLAGS, traceOverrides } from "../../dist/commands/shared/flags/trace.js";
import { scenarioSchema } from "../../dist/scenario/schema.js";

const jsonSchema = z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" });

test("the JSON Schema is current; `npx vitest run test/scenario/schema --update` writes it", async () => {
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const input = JSON.stringify(jsonSchema, null, 2);
  const formatted = execFileSync(process.execPath, [biome, "format", "--stdin-file-path=schema.json"], {
    input,
  });
  await expect(formatted.toString()).toMatchFileSnapshot("../../schema/scenario.schema.json");
});

test("every key is described", () => {
  const keys = { ...jsonSchema.properties, ...jsonSchema.properties.trace.properties };
  expect(Object.keys(keys).filter((key) => !keys[key].description)).toEqual([]);
});

test("every key of a trace but the file, its units and the kind of supply is a trace flag, with the same choices", () => {
  const { file: _, renewing: __, units: ___, ...keys } = jsonSchema.properties.trace.properties;
  expect(Object.entries(TRACE_FLAGS).map(([key, { choices }]) => [key, choices])).toEqual(
    Object.entries(keys).map(([key, { enum: choices }]) => [key, choices]),
  );
});

test("only a trace's flags become its overrides", () => {
  expect(traceOverrides({ json: true, window: 14, group: "day" })).toEqual({ window: 14, group: "day" });
});
