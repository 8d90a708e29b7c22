import { expect, test } from "vitest";
import { InputError } from "../../../dist/support/errors.js";
import { within } from "../../../dist/support/validate.js";
import { Html, html } from "../../../dist/ui/report/html.js";
import { auditReport } from "../../../dist/ui/report/pages/audit.js";
import { reportPage } from "../../../dist/ui/report/pages/page.js";
import { reproduceReport } from "../../../dist/ui/report/pages/reproduce.js";
import { runReport } from "../../../dist/ui/report/pages/run.js";
import { sweepReport } from "../../../dist/ui/report/pages/sweep.js";
import { tournamentReport } from "../../../dist/ui/report/pages/tournament.js";
import { JOBS, outcomeOf } from "./support.js";

const PAGES = {
  run: runReport,
  audit: auditReport,
  tournament: tournamentReport,
  sweep: sweepReport,
  reproduce: reproduceReport,
};
const DAMAGE = { string: ["<img>"], number: [null, 1e9], object: [[]], boolean: [null] };

/** Every place in a value, following only the first item of each list. */
function* placesIn(holder) {
  for (const key of Object.keys(holder).slice(0, Array.isArray(holder) ? 1 : undefined)) {
    yield [holder, key];
    if (typeof holder[key] === "object" && holder[key] !== null) yield* placesIn(holder[key]);
  }
}

test.each(Object.keys(PAGES))("damage anywhere in a %s is refused, or shown as text", async (command) => {
  const content = JSON.parse(
    JSON.stringify(await outcomeOf(JOBS[command]({ mechanisms: ["independent:pa"] }))),
  );
  const faults = [];
  let refused = 0;
  for (const [holder, key] of placesIn(content)) {
    const sound = holder[key];
    for (const damage of DAMAGE[typeof sound]) {
      holder[key] = damage;
      try {
        const { blocks } = PAGES[command](content, within("log"));
        const { markup } = html`${blocks.map((block) => (block instanceof Html ? block : block.caption))}`;
        if (/<img|undefined[^.]|NaN/.test(markup)) faults.push([key, damage]);
      } catch (error) {
        if (error instanceof InputError) refused++;
        else faults.push([key, damage, error.message]);
      }
    }
    holder[key] = sound;
  }
  expect(faults).toEqual([]);
  expect(refused).toBeGreaterThan(30);
});

test("the message names the place and the remedy", async () => {
  const outcome = await outcomeOf(JOBS.run({ effort: "none" }));
  delete outcome.summary.results[1].nsw;
  await expect(reportPage(outcome, "a.jsonl")).rejects.toThrow(
    /^a\.jsonl: summary\.results\[1\]\.nsw is missing\. The log is damaged.*run its command again/,
  );
  await expect(reportPage({ ...outcome, command: "constructor" }, "a.jsonl")).rejects.toThrow(
    'a.jsonl is of "constructor", which has no report.',
  );
});
