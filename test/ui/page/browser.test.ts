// @module-tag processes

import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chartsOf } from "../../../dist/ui/document.js";
import { standaloneSvg } from "../../../dist/ui/page/figure.js";
import { scratch } from "../../support/cli.js";
import { savedDocument, savedPage } from "../../support/documents.js";
import { fold, reproduceJob } from "../../support/jobs.js";
import { AGENT, COMMANDS, saved } from "../../support/saved.js";

const executablePath = process.env.SAMA_TEST_CHROMIUM;
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

describe.skipIf(!executablePath)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    const { chromium } = await import("playwright-core");
    browser = await chromium.launch({ executablePath, args: OFFLINE });
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);

  async function open(name, content) {
    const page = await browser.newPage();
    const events = [];
    page.on("request", (request) => events.push(request.url()));
    page.on("console", (message) => events.push(message.text()));
    const url = pathToFileURL(scratch(name, content)).href;
    await page.goto(url);
    expect(events).toEqual([url]);
    return page;
  }

  test.each(COMMANDS)("the charts of %s draw, wide and narrow, light and dark", async (command) => {
    // The saved reproduction made no search, and would lack the charts of exploitability.
    const job =
      command === "reproduce" && (await reproduceJob({ episodes: 1, mechanisms: ["independent:pa"] }));
    const result = job ? { ...job, summary: await fold(job) } : saved(command);
    const page = await open("page.html", await savedPage(result));
    const looks = [];
    for (const [width, colorScheme] of [
      [1280, "light"],
      [360, "dark"],
    ]) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      const seen = await page.evaluate(() => {
        const charts = [...document.querySelectorAll("svg[role=img]")].map((chart) => {
          const frame = chart.getBoundingClientRect();
          const boxes = (selector) =>
            [...chart.querySelectorAll(selector)].map((mark) => mark.getBoundingClientRect());
          const isInside = ({ left, right, top, bottom }) =>
            left >= frame.left - 1 &&
            right <= frame.right + 1 &&
            top >= frame.top - 1 &&
            bottom <= frame.bottom + 1;
          const marks = boxes(".mark-symbol path, .mark-rect path");
          return {
            drawn: marks.some(({ width }) => width > 2),
            whole: [...marks, ...boxes("text")].every(isInside),
          };
        });
        const fill = (selector) => getComputedStyle(document.querySelector(selector)).fill;
        const colours = [
          fill("svg[role=img] text"),
          fill(".key path"),
          getComputedStyle(document.body).backgroundColor,
        ];
        return { charts, colours, width: document.documentElement.scrollWidth };
      });
      expect(seen.charts.length).toBeGreaterThan(1);
      for (const chart of seen.charts) expect(chart).toEqual({ drawn: true, whole: true });
      expect(seen.width).toBe(width);
      looks.push(seen.colours);
    }
    for (const [part, light] of looks[0].entries()) expect(looks[1][part]).not.toBe(light);
  });

  test("an agent named with HTML tags shows as text, in the page and in a chart's file", async () => {
    const outcome = saved("audit");
    const page = await open("page.html", await savedPage(outcome));
    expect(await page.locator("blockquote").innerText()).toContain(`${AGENT} asks for`);
    expect(await page.title()).toContain(outcome.settings.scenario.name);
    const chart = chartsOf(await savedDocument(outcome)).find(({ name }) => name === "agents");
    const file = await open("agents.svg", await standaloneSvg(chart));
    for (const view of [page, file]) {
      expect(await view.locator("svg text").allTextContents()).toContain(AGENT);
      expect(await view.locator("b, img, script, parsererror").count()).toBe(0);
    }
  });
});
