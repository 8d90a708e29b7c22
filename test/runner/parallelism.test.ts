import { expect, test } from "vitest";
import { defaultJobs } from "../../dist/support/parallelism.js";

const GIB = 2 ** 30;

const version2 = (path, files) => ({
  "/proc/self/cgroup": `0::${path}\n`,
  "/proc/self/mountinfo": "30 24 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
  ...files,
});

const version1 = (root, files) => ({
  "/proc/self/cgroup": "5:cpuset:/other\n4:memory:/pod/a\n3:cpu,cpuacct:/pod/a\n0::/\n",
  "/proc/self/mountinfo":
    `31 30 0:27 ${root} /cg/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct\n` +
    `32 30 0:28 ${root} /cg/memory ro - cgroup cgroup rw,memory\n`,
  ...files,
});

const quota = (folder, microseconds) => ({
  [`/cg/cpu,cpuacct${folder}/cpu.cfs_quota_us`]: `${microseconds}\n`,
  [`/cg/cpu,cpuacct${folder}/cpu.cfs_period_us`]: "50000\n",
});

test.each([
  ["no cgroups", {}, 64],
  ["v2 and no limits", version2("/", { "/cg/cpu.max": "max 100000\n", "/cg/memory.max": "max\n" }), 64],
  ["v2 and two CPUs", version2("/", { "/cg/cpu.max": "200000 100000\n" }), 2],
  ["v2 and half a CPU", version2("/", { "/cg/cpu.max": "50000 100000\n" }), 1],
  [
    "v2 and a parent's quota",
    version2("/a/b", { "/cg/a/cpu.max": "250000 100000\n", "/cg/a/b/cpu.max": "max 100000\n" }),
    3,
  ],
  ["v2 and 1 GiB", version2("/a", { "/cg/a/memory.max": `${GIB}\n` }), 3],
  ["v2 and too little memory", version2("/", { "/cg/memory.max": "100000000\n" }), 1],
  [
    "v1 and no limits",
    version1("/", { ...quota("", -1), "/cg/memory/memory.limit_in_bytes": "9223372036854771712\n" }),
    64,
  ],
  ["v1 on the host", version1("/", quota("/pod/a", 200_000)), 4],
  ["v1 in a container", version1("/pod/a", quota("", 100_000)), 2],
  ["v1 and 2 GiB", version1("/pod", { "/cg/memory/a/memory.limit_in_bytes": `${2 * GIB}\n` }), 7],
])("the default jobs on 64 cores with %s", (_, files, jobs) => {
  expect(defaultJobs(64, (file) => files[file] ?? "")).toBe(jobs);
});
