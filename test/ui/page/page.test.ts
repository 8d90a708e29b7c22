import { describe, expect, test } from "vitest";
import { searchNote } from "../../../dist/commands/shared/notes.js";
import { fingerprintOf } from "../../../dist/plugins/fingerprint.js";
import { chartsOf } from "../../../dist/ui/document.js";
import { standaloneSvg } from "../../../dist/ui/page/figure.js";
import { savedDocument, savedPage, wordsOf } from "../../support/documents.js";
import { fold, runJob, setUp } from "../../support/jobs.js";
import { AGENT, RESOURCE, saved } from "../../support/saved.js";

describe.each(["run", "audit", "tournament", "sweep"])("the page of %s", (command) => {
  test("stands alone, keeps names as text, and says what its figures are worth", async () => {
    const page = await savedPage(saved(command));
    expect(page).toContain("mark-symbol");
    expect(page).not.toMatch(/<(script|img|b|link)[ >]|url\(|NaN|(?<!is )undefined/);
    const text = wordsOf(page);
    for (const words of [
      AGENT,
      RESOURCE,
      "lower bound",
      "Lies allowed: valuations 0.1 to 1; demands 0 to 1.",
    ])
      expect(text).toContain(words);
    expect(text).toMatch(
      /--mechanism independent:pa --mechanism even:max-min (--strategy \S+ )*--episodes 2 --seed 1 --effort quick/,
    );
  });
});

test("a witness is shown as truth beside lie", async () => {
  const text = wordsOf(await savedPage(saved("audit-once")));
  // PA leaves the truthful agent 0.25 × 0.75, and the liar all that it needs.
  expect(text).toContain("True utility 0.1875 0.2500 Gain +0.0625");
  expect(text).toContain(`Round 1, ${RESOURCE} 0.25 0.1875 * 0.5 0.2500`);
  expect(text).toContain("gains more than 0.01 is refuted");
  expect(text).toContain("One episode gives no intervals.");
});

test("with no search, no exploitability is drawn", async () => {
  for (const command of ["run", "sweep"]) {
    const text = wordsOf(await savedPage(saved(`${command}-unsearched`)));
    expect(text).toContain("No search for lies was made.");
    expect(text).not.toContain("Gain from lying");
  }
});

test("the geometric mean stands in for an NSW that overflows", async () => {
  const instances = [
    { valuations: [[1e3], [1e3]].flatMap((row) => Array(60).fill(row)), demands: [Array(120).fill([1])] },
  ];
  const job = await runJob({ version: 1, budget: 120, instances }, { effort: "none" });
  const text = wordsOf(await savedPage({ ...job, summary: await fold(job) }));
  expect(text).toContain("Geometric mean of utilities");
  expect(text).toContain("SAMA(PF) 1,000 100%");
});

test("a sweep's command holds a sample only if one was asked for", async () => {
  const textOf = async (name) => wordsOf(await savedPage(saved(name)));
  expect(await textOf("sweep-sampled")).toMatch(/sweep SCENARIO .* --sample 2 --vary agents=2:3:1/);
  expect(await textOf("sweep-agents")).not.toContain("--sample");
});

test("a name in the command is quoted for a shell", async () => {
  const outcome = saved("run-unsearched");
  outcome.settings.mechanisms[0].name = "it's; $(odd)";
  expect(wordsOf(await savedPage(outcome))).toContain("--mechanism 'it'\\''s; $(odd)' --mechanism");
});

test("a reproduction has the paper's tables and figures, and the lies that its scenarios allow", async () => {
  const outcome = saved("reproduce");
  outcome.settings.effort = "quick";
  const text = wordsOf(await savedPage(outcome));
  expect(text).toContain("reproduce --mechanism independent:pa --episodes 1 --seed 1");
  expect(text).toMatch(/Table 1, 2x2.*Independent\(PA\) 0\.820 .*Table 2, 10x3.*Figure 2.*Figure 5/);
  expect(text).toContain("Lies allowed: valuations 0.1 to 1; demands 0 to 1.");
  expect(outcome.summary.tables).toHaveLength(4);
  for (const { scenario } of outcome.summary.tables) {
    const { settings } = await setUp(scenario, { mechanisms: ["sama:pf"] }, "quick");
    expect(text).toContain(/Lies allowed.*/.exec(searchNote(settings))[0]);
  }
});

test("the plug-ins behind a result are named with their digests", async () => {
  const fingerprint = { ...fingerprintOf({}), plugins: [{ name: "<mine>.ts", digest: "ab12" }] };
  const page = await savedPage({ ...saved("run-unsearched"), fingerprint });
  expect(wordsOf(page)).toContain("Plug-in <mine>.ts, with digest ab12");
});

test("a chart on its own has a background, a key and no style sheet", async () => {
  const charts = chartsOf(await savedDocument(saved("audit")));
  expect(charts.map(({ name }) => name)).toEqual(["welfare-exploitability", "agents", "witness-1"]);
  const svg = await standaloneSvg(charts[0]);
  expect(svg).toMatch(/^<svg xmlns=.*<rect [^>]*fill="#fff"/s);
  expect(svg).toContain(">Independent(PA)</text>");
  expect(svg).not.toMatch(/<style|var\(/);
});

test("a page opens with its finding, and a scatter plot names its points", async () => {
  const page = await savedPage(saved("audit"));
  // For a need of 1/4, PA gives 3/16 to the truth and 1/4 to a lie.
  expect(wordsOf(page.slice(page.indexOf("<main>")))).toMatch(
    /^ Exploits were found in 1 of 2 mechanisms\. The best lie found gains 0\.0625, under Independent\(PA\)\./,
  );
  const [plot] = page.match(/<svg role="img" aria-label="Full exploitability".*?<\/svg>/s);
  for (const name of ["Independent(PA)", "Even(Max-min)"]) expect(wordsOf(plot)).toContain(name);
});
