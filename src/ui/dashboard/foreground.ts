import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** Whether the terminal is this job's to use. A job in the background is stopped if it changes the terminal's mode. */
export function isInForeground(): boolean {
  if (process.platform === "win32") return true;
  const [own, foreground] = processGroups();
  // Without job control there is no foreground group, and nothing to give way to.
  return !(foreground > 0) || own === foreground;
}

/** This process's group, and the one that has the terminal. */
function processGroups(): number[] {
  try {
    const status = readFileSync("/proc/self/stat", "utf8");
    const [, , own, , , foreground] = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return [Number(own), Number(foreground)];
  } catch {
    const listing = spawnSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)]);
    return String(listing.stdout).trim().split(/\s+/).map(Number);
  }
}
