/** Whole commands: two processes beside one, the dashboard beside --json, and --help beside bare Node. */
import { spawnSync } from "node:child_process";
import { mapValues, times } from "../dist/support/arrays.js";
import { MAIN, printTable } from "./measure.js";

const NODE = JSON.stringify(process.execPath);
const COMMAND = `${NODE} ${JSON.stringify(MAIN)}`;

interface Seconds {
  elapsed: number;
  /** Of the command and its workers. Other work on the machine hardly changes it. */
  processor: number;
}

function timed(command: string): Seconds {
  const { status, stderr } = spawnSync("bash", ["-c", `TIMEFORMAT="%R %U %S"; time ${command}`], {
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, TERM: "xterm-256color", LC_NUMERIC: "C" },
  });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  const [elapsed, user, system] = String(stderr).trim().split(/\s/).slice(-3).map(Number);
  return { elapsed, processor: user + system };
}

/** The best times of each command. They take turns, so that a slow spell of the machine meets them all. */
function seconds(repeats: number, ...commands: string[]): Seconds[] {
  const passes = times(repeats, () => commands.map(timed));
  return commands.map((_, k) =>
    mapValues(passes[0][k], (_, kind) => Math.min(...passes.map((pass) => pass[k][kind]))),
  );
}

/** util-linux's `script` gives the command a terminal. */
function inTerminal(columns: number, rows: number, flags = ""): string[] {
  const run = `${COMMAND} run paper-2x2-dense --mechanism sama:pf ${flags}`;
  return [1200, 200].map(
    (episodes) => `script -qec 'stty cols ${columns} rows ${rows}; ${run} --episodes ${episodes}' /dev/null`,
  );
}

const runs = seconds(3, ...inTerminal(80, 24, "--json"), ...inTerminal(80, 24), ...inTerminal(160, 50));
printTable(
  ["1,000 more episodes", "time", "dashboard", "--json", "ratio"],
  ...["80x24", "160x50"].flatMap((size, k) =>
    (["elapsed", "processor"] as const).map((kind) => {
      // The difference between a long run and a short one leaves start-up out.
      const [json, dashboard] = [0, 2 * k + 2].map((long) => runs[long][kind] - runs[long + 1][kind]);
      return [size, kind, dashboard, json, dashboard / json];
    }),
  ),
);

const audit = `${COMMAND} audit paper-2x2-dense --mechanism sama:pf --episodes 80 --json`;
const [one, two] = seconds(2, `${audit} --jobs 1`, `${audit} --jobs 2`).map(({ elapsed }) => elapsed);
const [bare, help] = seconds(20, `${NODE} -e 0`, `${COMMAND} --help`).map(({ elapsed }) => elapsed);
printTable(
  ["", "seconds", "beside", "seconds", "ratio"],
  ["an audit on one process", one, "two processes", two, one / two],
  ["--help", help, "node -e 0", bare, help / bare],
);
