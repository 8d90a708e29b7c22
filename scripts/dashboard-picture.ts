/** Makes the README's picture from an audit in a real terminal. It needs tmux, Chromium and the DejaVu fonts. */
import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { Tmux } from "../test/support/tmux.js";
import { terminalHtml } from "./terminal-html.js";

const PICTURE = fileURLToPath(new URL("../docs/charts/dashboard.png", import.meta.url));

const terminal = new Tmux(132, 33);
let captured: string;
try {
  terminal.type("sama-arena audit small-cluster");
  await terminal.shows(/ ([4-9]|1\d)\/30 episodes/);
  terminal.press("Up");
  captured = await terminal.shows(/Best lie under Karma.*round (\d+) of \1\b/, () => terminal.styled());
} finally {
  terminal.close();
}

const executablePath = process.env.SAMA_TEST_CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 }, deviceScaleFactor: 2 });
  await page.setContent(terminalHtml(captured, { ink: "#e4e8ec", paper: "#12161b" }));
  await page.locator(".terminal").screenshot({ path: PICTURE });
} finally {
  await browser.close();
}
