import { mkdirSync, rmSync } from "node:fs";
import fc from "fast-check";
import { afterAll } from "vitest";
import { folder } from "./support/cli.js";

fc.configureGlobal({ seed: 1 });

mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));
