import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Tmux } from "../support/tmux.js";

/** It would take hours, so it ends only when it is told to. */
const RUN = "sama-arena run paper-2x2 --mechanism sama:pf --episodes 1000000 --jobs 1";
const HAS_RESULTS = /lies found gain/;
const RESULTS_THEN_STATUS = /SAMA\(PF\) +\d[\s\S]*Stopped at \d+%\.[\s\S]*status 130\n/;
const COLOUR = /\p{Cc}\[(38;5;\d+|3[1-6])m/u;

/** Types a command, which is followed by its exit status. */
function start(command, columns = 80, rows = 24) {
  const terminal = new Tmux(columns, rows);
  onTestFinished(() => terminal.close());
  terminal.type(`${command}; echo "status $?"`);
  return terminal;
}

const modes = (terminal) =>
  terminal.query("alternate #{alternate_on} cursor #{cursor_flag} wrap #{wrap_flag}");
const printed = (terminal, pattern) => terminal.shows(pattern, () => terminal.history());

function expectRestored(terminal) {
  expect(modes(terminal)).toBe("alternate 0 cursor 1 wrap 1");
}

/** The process that the terminal's shell started last. */
function commandOf(terminal) {
  return Number(execFileSync("pgrep", ["-n", "-P", terminal.query("#{pane_pid}")], { encoding: "utf8" }));
}

describe.runIf(process.env.SAMA_TEST_TMUX)("in a real terminal", { tags: "processes" }, () => {
  test("it has colour, bold and dim, even under CI, and q leaves the results", async () => {
    const terminal = start(`CI=true ${RUN}`);
    await terminal.shows(HAS_RESULTS);
    for (const style of [COLOUR, /\p{Cc}\[(0;)?1m/u, /\p{Cc}\[(0;)?2m/u])
      expect(terminal.styled()).toMatch(style);
    terminal.press("?");
    await terminal.shows(/Help[\s\S]*Shift-Tab/);
    terminal.press("q");
    await printed(terminal, RESULTS_THEN_STATUS);
    expectRestored(terminal);
  });

  test("NO_COLOR takes away only the colours, and Ctrl-C ends it as q does", async () => {
    const terminal = start(`NO_COLOR=1 ${RUN}`);
    await terminal.shows(HAS_RESULTS);
    expect(terminal.styled()).not.toMatch(COLOUR);
    expect(terminal.styled()).toMatch(/\p{Cc}\[(0;)?1m/u);
    terminal.press("C-c");
    await printed(terminal, RESULTS_THEN_STATUS);
  });

  test.each([
    ["SIGTERM, which timeout passes on twice", "timeout --preserve-status 600", "SIGTERM"],
    ["SIGHUP", "", "SIGHUP"],
  ])("%s ends it as q does", async (_, wrapper, signal) => {
    const terminal = start(`${wrapper} ${RUN}`);
    await terminal.shows(HAS_RESULTS);
    process.kill(commandOf(terminal), signal);
    await printed(terminal, RESULTS_THEN_STATUS);
    expectRestored(terminal);
  });

  test("with no keyboard it offers no keys, and Ctrl-C still leaves the results", async () => {
    const terminal = start(`true | ${RUN}`);
    expect(await terminal.shows(HAS_RESULTS)).not.toMatch(/quit|help/);
    terminal.press("C-c");
    await printed(terminal, RESULTS_THEN_STATUS);
    expectRestored(terminal);
  });

  test("a shorter terminal keeps the scrollback, and at 60x10 the exploitability", async () => {
    const terminal = start(`seq -f 'line %g' 200; ${RUN}`, 160, 50);
    await terminal.shows(HAS_RESULTS);
    terminal.resize(60, 10);
    await terminal.shows(
      /^run {2}paper-2x2[\s\S]* exploitability .*\n.*SAMA\(PF\) +0\.\d{3,} [\s\S]*q quit\n$/,
    );
    terminal.resize(160, 50);
    await terminal.shows(/^sama-arena run/);
    terminal.press("q");
    const history = await printed(terminal, RESULTS_THEN_STATUS);
    expect(new Set(history.match(/^line \d+/gm)).size).toBe(200);
  });

  test("at 60x10 a tournament shows its strategies", async () => {
    const terminal = start(`${RUN.replace("run", "tournament")} --strategy greedy --strategy shade`, 60, 10);
    const screen = await terminal.shows(/Does lying pay/);
    for (const name of ["truthful", "greedy", "shade"])
      expect(screen).toMatch(new RegExp(`[abc] ${name} +-?\\d`));
  });

  test("a program's traceback stays on the screen", async () => {
    const external = '--external mine="python3 test/fixtures/cases/crash.py" --mechanism sama:mine';
    const terminal = start(`sama-arena run paper-2x2 ${external} --timeout 80 --jobs 1`);
    await printed(terminal, /Traceback[\s\S]*KeyError: 'my_typo'\n[\s\S]*error: [\s\S]*status 3\n/);
    expectRestored(terminal);
  });

  test("a plug-in's prints are shown in a panel and kept, and cannot control the terminal", async () => {
    const terminal = start("true");
    const hostile = join(terminal.folder, "hostile.js");
    writeFileSync(
      hostile,
      `import { defineStrategy } from "sama-arena";
       console.log("\\x1b]2;taken\\x07\\x1b[31mred\\x1b[0m");
       export default defineStrategy("idle", { knows: "own", play: () => ({ need }) => ({ demand: need }) });`,
    );
    terminal.type(`${RUN} --plugin test/fixtures/cases/chatty.ts --plugin ${hostile} --strategy chatty`);
    const screen = await terminal.shows(/ Log .*\n(│ DEBUG play \d+ +│\n){2}/);
    expect(screen).toMatch(/^sama-arena run {2}paper-2x2/);
    terminal.press("q");
    const history = await printed(terminal, /Stopped at/);
    expect(history).toMatch(/\]2;taken.red *\nDEBUG play 1 *\nDEBUG play 11 *\n/);
    expect(terminal.query("#{pane_title}")).not.toBe("taken");
  });

  test("a notice from Redis goes to the log, and leaves the title in place", async () => {
    const terminal = start(
      "port=$(node -p 'const s = net.createServer().listen(0).unref(); String(s.address().port)')",
    );
    // Redis ignores a hang-up, but `timeout` then kills it.
    const server = `timeout -k 1 120 redis-server --bind 127.0.0.1 --port $port --save "" --dir ${terminal.folder}`;
    terminal.type(`${server} & clear`);
    await printed(terminal, /Ready to accept connections/);
    terminal.type(`${RUN} --redis redis://127.0.0.1:$port`);
    expect(await terminal.shows(/ Log .*\n│ .*worker/)).toMatch(/^sama-arena run {2}paper-2x2/);
    terminal.press("q");
    await printed(terminal, /worker[\s\S]*Stopped at/);
  });

  test("Ctrl-Z gives the terminal back, it works on in the background, and fg shows it again", async () => {
    const terminal = start("true");
    const log = join(terminal.folder, "log.jsonl");
    const logged = () => execFileSync("wc", ["-l", log], { encoding: "utf8" });
    const goesOn = async () => {
      const target = Number.parseInt(logged(), 10) + 600;
      await terminal.shows(/true/, () => String(Number.parseInt(logged(), 10) > target));
      expectRestored(terminal);
    };
    writeFileSync(log, "");
    terminal.type(`${RUN} --log ${log} &`);
    await goesOn();
    terminal.type("fg");
    await terminal.shows(HAS_RESULTS);
    terminal.press("C-z");
    await printed(terminal, /Stopped +sama-arena/);
    expectRestored(terminal);
    terminal.type("bg");
    await goesOn();
    terminal.type('fg; echo "status $?"');
    await terminal.shows(HAS_RESULTS);
    terminal.press("q");
    await printed(terminal, RESULTS_THEN_STATUS);
  });
});
