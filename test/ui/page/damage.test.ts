import { expect, test } from "vitest";
import { InputError } from "../../../dist/support/errors.js";
import { chartsOf } from "../../../dist/ui/document.js";
import { pageOf } from "../../../dist/ui/page/page.js";
import { savedDocument, savedPage } from "../../support/documents.js";
import { COMMANDS, saved } from "../../support/saved.js";

const DAMAGE = { string: ["<img>"], number: [null, 1e9], object: [[]], boolean: [null] };

/** Every place in a value, following only the first item of each list. */
function* placesIn(holder) {
  for (const key of Object.keys(holder).slice(0, Array.isArray(holder) ? 1 : undefined)) {
    yield [holder, key];
    if (typeof holder[key] === "object" && holder[key] !== null) yield* placesIn(holder[key]);
  }
}

test.each(COMMANDS)(
  "damage anywhere in a %s is refused, or shown as text",
  { tags: "search" },
  async (command) => {
    const content = saved(command);
    const faults = [];
    let refused = 0;
    for (const [holder, key] of placesIn(content)) {
      const sound = holder[key];
      for (const damage of DAMAGE[typeof sound]) {
        holder[key] = damage;
        try {
          const document = await savedDocument({ ...content, command });
          // Drawing the plots would take minutes. They have a test of their own, with hostile labels.
          for (const chart of chartsOf(document)) chart.plots = [];
          if (/<img|undefined[^.]|NaN/.test(await pageOf(document))) faults.push([key, damage]);
        } catch (error) {
          if (error instanceof InputError) refused++;
          else faults.push([key, damage, error.message]);
        }
      }
      holder[key] = sound;
    }
    expect(faults).toEqual([]);
    expect(refused).toBeGreaterThan(30);
  },
);

test("the message names the place and the remedy", async () => {
  const outcome = saved("run-unsearched");
  delete outcome.summary.results[1].nsw;
  await expect(savedPage(outcome, "a.jsonl")).rejects.toThrow(
    /^a\.jsonl: summary\.results\[1\]\.nsw is missing\. The log is damaged.*run its command again/,
  );
});
