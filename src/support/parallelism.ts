// Node 20 counts the host's cores whatever a container's quota. The files read here are those of cgroups(7).

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix } from "node:path";

/** Allowed for the command and for each of its child processes. They peak at about 200 MB. */
const PROCESS_BYTES = 256 * 2 ** 20;

type ReadText = (file: string) => string;

/** How many child processes the cores, the CPU quota and the memory limit have room for. */
export function defaultJobs(cores: number = availableParallelism(), read: ReadText = contentOf): number {
  const quotas = cgroupsOf("cpu", read).map((folder) => {
    const [quota, period] = read(`${folder}/cpu.max`).split(" ");
    return Math.ceil(
      limitOf(quota || read(`${folder}/cpu.cfs_quota_us`)) /
        (Number(period ?? read(`${folder}/cpu.cfs_period_us`)) || 1),
    );
  });
  const memories = cgroupsOf("memory", read).flatMap((folder) =>
    ["memory.max", "memory.limit_in_bytes"].map(
      (name) => Math.floor(limitOf(read(`${folder}/${name}`)) / PROCESS_BYTES) - 1,
    ),
  );
  return Math.max(Math.min(cores, ...quotas, ...memories), 1);
}

/** No limit is "max" in version 2, and -1 or a huge number in version 1. */
function limitOf(text: string): number {
  return Number(text) > 0 ? Number(text) : Infinity;
}

/** The folders of this process's cgroup and of its visible ancestors, whose limits hold too, in either version. */
function cgroupsOf(controller: string, read: ReadText): string[] {
  const memberships = [...read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const mounts = read("/proc/self/mountinfo").matchAll(
    /^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm,
  );
  return [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    if (type === "cgroup" && !options.split(",").includes(controller)) return [];
    const listedAs = type === "cgroup" ? controller : "";
    const path = memberships.find(([, names]) => names.split(",").includes(listedAs))?.[2] ?? root;
    // A container may have only its own part of the hierarchy mounted.
    const steps = posix.relative(root, path).split("/");
    const inside = steps[0] === ".." ? [] : steps;
    return [mountPoint, ...inside.map((_, depth) => posix.join(mountPoint, ...inside.slice(0, depth + 1)))];
  });
}

function contentOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
