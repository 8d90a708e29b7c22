import { expect, test } from "vitest";
import { replayDocument } from "../../dist/commands/replay/document.js";
import { allocationsPanel } from "../../dist/commands/shared/panels/allocations.js";
import { ExploitFound } from "../../dist/index.js";
import { replay } from "../../dist/library.js";
import { infeasibility } from "../../dist/market/problem.js";
import { costToOthers } from "../../dist/market/welfare.js";
import { readWitness } from "../../dist/properties/witness.js";
import { textOf } from "../../dist/ui/text/text.js";
import { printed, savedPage, wordsOf } from "../support/documents.js";
import { IN_PROCESS } from "../support/games.js";
import { saved } from "../support/saved.js";

const NOISE = /e-1\d|0{9}|9{9}/;
const witness = await readWitness("test/fixtures/saved/1/witness.json");
const audit = saved("audit");

test("a replay shows rounding as no change, and a small change as it is", async () => {
  const played = await replay(witness, IN_PROCESS);
  const shown = (scale) => {
    const utilities = played.truth.utilities.map((utility) => utility * scale);
    const gain = utilities[0] - played.truth.utilities[0];
    const lie = { ...played.lie, utilities, received: [[5e-17]] };
    return textOf(replayDocument(witness, { ...played, holds: false, gain, lie })).join("\n");
  };
  expect(shown(1 - 1e-15)).not.toMatch(NOISE);
  expect(shown(1 - 1e-7)).toContain("-1.87e-8");
});

test("the dashboard shows rounding as no change", () => {
  const played = {
    allocations: [[[0.3], [0.7]]],
    utilities: [0.1 + 0.2, 0.7],
    truthfulUtilities: [0.3, 0.5],
  };
  const entry = { ...witness.episode.instance, ...played, mechanism: "even:pf", episode: 0 };
  const { rows } = allocationsPanel(audit.settings, { entry, round: 0 }, [], 0).draw({
    width: 100,
    height: 4,
  });
  expect(rows.slice(0, 2).map((line) => line.at(-1).text.trim())).toEqual(["0", "+0.200"]);
});

test("an audit's table and page hide the rounding in ranges and bundles", async () => {
  const { settings, summary } = structuredClone(audit);
  settings.search.lies.demand = [[0.4 * 3, 1.2 * 3]];
  summary.results[0].witness.received.truth = [[5e-17]];
  const page = wordsOf(await savedPage({ ...audit, settings, summary }));
  for (const text of [(await printed({ ...audit, settings }, summary)).join(" "), page]) {
    expect(text).toContain("1.2 to 3.6");
    expect(text).not.toMatch(NOISE);
  }
});

test("a cost to others that is only rounding is none", () => {
  expect(costToOthers([0], [1, 0.3], [2, 0.1 + 0.2])).toBe(0);
  expect(costToOthers([0], [1, 0.75], [2, 0.5])).toBe(0.25);
});

test("errors hide rounding, and keep a small excess", () => {
  expect(new ExploitFound({ ...witness, gain: 0.1 + 0.2 }, 0).message).toContain("gamed for 0.3,");
  expect(infeasibility([[0.1], [0.2]], [[1], [1]], [0.29999999])).toMatch(/out 0.3 of .* only 0.29999999 /);
});
