/** Whole commands: two processes beside one, the dashboard beside --json, and --help beside bare Node. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { times } from "../dist/support/arrays.js";
import { printTable } from "./measure.js";

const NODE = JSON.stringify(process.execPath);
const COMMAND = `${NODE} ${JSON.stringify(fileURLToPath(new URL("../dist/cli/main.js", import.meta.url)))}`;

/** The best time of each command. They take turns, so that a slow spell of the machine meets them all. */
function seconds(repeats: number, ...commands: string[]): number[] {
  const passes = times(repeats, () =>
    commands.map((command) => {
      const start = performance.now();
      const { status, stderr } = spawnSync(`exec ${command}`, {
        shell: true,
        stdio: ["ignore", "ignore", "pipe"],
        env: { ...process.env, TERM: "xterm" },
      });
      if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
      return (performance.now() - start) / 1000;
    }),
  );
  return commands.map((_, k) => Math.min(...passes.map((pass) => pass[k])));
}

/** util-linux's `script` gives the command a terminal. */
const inTerminal = (command: string): string => `script -qec 'stty cols 80 rows 24; ${command}' /dev/null`;

const audit = `${COMMAND} audit paper-2x2-dense --mechanism sama:pf --episodes 80 --json`;
const [one, two] = seconds(2, `${audit} --jobs 1`, `${audit} --jobs 2`);

// The difference between a long run and a short one leaves start-up out.
const run = (episodes: number): string =>
  `${COMMAND} run paper-2x2-dense --mechanism sama:pf --episodes ${episodes}`;
const [longJson, shortJson, long, short] = seconds(
  3,
  ...[`${run(1200)} --json`, `${run(200)} --json`, run(1200), run(200)].map(inTerminal),
);

const [bare, help] = seconds(20, `${NODE} -e 0`, `${COMMAND} --help`);

printTable(
  ["", "seconds", "beside", "seconds", "ratio"],
  ["an audit on one process", one, "two processes", two, one / two],
  [
    "1,000 more episodes with the dashboard",
    long - short,
    "--json",
    longJson - shortJson,
    (long - short) / (longJson - shortJson),
  ],
  ["--help", help, "node -e 0", bare, help / bare],
);
