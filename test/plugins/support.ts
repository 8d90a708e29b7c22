import { spawnSync } from "node:child_process";
import { vi } from "vitest";

/** Two agents, one resource, three rounds. Agent 0 asks for 7 in episode 1, round 2, and nowhere else. */
export const SCENARIO = {
  version: 1,
  budget: [6],
  instances: [1, 7].map((odd) => ({
    valuations: [[1], [1]],
    demands: [
      [[1], [2]],
      [[odd], [2]],
      [[1], [2]],
    ],
  })),
};

/** A zombie has ended too, though in a container nobody may come to reap it. */
export function isRunning(pid) {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" });
  if (state.error) throw state.error;
  return /^\s*[^Z\s]/.test(state.stdout);
}

export const eventually = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 50 });

export const ended = (...pids) => eventually(() => !pids.some(isRunning));
