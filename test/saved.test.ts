import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { audit, run } from "../dist/index.js";
import { replay } from "../dist/library.js";
import { readWitness } from "../dist/properties/witness.js";
import { readOutline } from "../dist/runner/log/read-log.js";
import { scratch } from "./support/cli.js";
import { savedPage } from "./support/documents.js";

// A folder for each format version, with files as that version saved them. They are never written again.
const SAVED = fileURLToPath(new URL("fixtures/saved/", import.meta.url));

describe.each(readdirSync(SAVED))(
  "files of format version %s still open",
  { tags: "processes" },
  (version) => {
    const saved = (name) => `${SAVED}${version}/${name}`;

    test("a scenario and a model", async () => {
      const options = {
        mechanisms: ["independent:pa", "sama:exs-net"],
        model: saved("model.onnx"),
        effort: "none",
        jobs: 1,
      };
      const [pa, network] = (await run(saved("scenario.yaml"), options)).results;
      expect(pa.nsw.mean).toBeCloseTo(0.1875 * 0.75, 12);
      expect(network.efficiency.mean).toBeGreaterThan(0.9);
    });

    test("a witness", async () => {
      expect(await replay(await readWitness(saved("witness.json")))).toMatchObject({
        holds: true,
        gain: expect.closeTo(1 / 16, 12),
      });
    });

    test("an unfinished log, which resumes", async () => {
      const log = scratch("hunt.jsonl", readFileSync(saved("hunt.jsonl")));
      const options = { mechanisms: ["independent:pf"], episodes: 1, effort: "quick", hunt: true, jobs: 1 };
      const { results } = await audit("paper-2x2", { ...options, log, resume: true });
      expect(results[0].verdict).toBe("exploitable");
      expect(readFileSync(log, "utf8").startsWith(readFileSync(saved("hunt.jsonl"), "utf8"))).toBe(true);
    });

    test("a log", async () => {
      expect(await savedPage(await readOutline(saved("audit.jsonl")))).toContain(
        "asks for 0.5 instead of 0.25",
      );
    });
  },
);
