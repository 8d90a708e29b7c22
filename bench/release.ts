import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { at } from "./measure.js";

/** The commit of release 0.2.0. */
const COMMIT = "e4179df";

/** Builds that release from the git history, with today's packages, in a folder that lasts until this process ends. */
export function builtRelease(): string {
  const folder = mkdtempSync(join(tmpdir(), "sama-release-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const archive = join(folder, "release.tar");
  execFileSync("git", ["archive", "--output", archive, COMMIT], { cwd: at("..") });
  execFileSync("tar", ["-xf", archive, "-C", folder]);
  symlinkSync(at("../node_modules"), join(folder, "node_modules"));
  execFileSync(at("../node_modules/.bin/tsc"), ["-p", folder]);
  return folder;
}
