// Writes the made-up jobs of examples/queue. Run it with: npx jiti scripts/queue-example.ts

import { writeFileSync } from "node:fs";
import { below, normal, stream } from "../src/support/random.js";

const DAYS = 42;
const START = Date.UTC(2025, 2, 3) / 1000;
const LIMITS = [1, 2, 4, 8, 12, 24, 48].map((hours) => 3600 * hours);

/** Each user's account, jobs on a working day, usual sizes and median run time in hours. */
const USERS: [string, string, number, number[], number][] = [
  ["ana", "physics", 5, [16, 32, 32], 3],
  ["ben", "physics", 6, [4, 8], 2],
  ["cai", "physics", 2, [1, 2], 1],
  ["dee", "biology", 14, [2, 4, 8], 2.5],
  ["eli", "biology", 6, [1, 1, 4], 0.5],
  ["fay", "chemistry", 4, [8, 16], 4],
  ["gus", "chemistry", 3, [2, 4], 1.5],
  ["hal", "economics", 3, [1, 8], 0.7],
];

const jobs = USERS.flatMap(([user, account, rate, sizes, median]) => {
  const random = stream("queue example", user);
  const own = [];
  for (let day = 0; day < DAYS; day++) {
    for (let left = Math.round(2 * random() * rate * (day % 7 < 5 ? 1 : 0.3)); left > 0; left--) {
      const submit = START + Math.round(86_400 * day + 3600 * (8 + 11 * random()));
      const run = Math.min(Math.ceil(3600 * median * Math.exp(0.8 * normal(random))), 86_400);
      const wanted = run * (1.2 + 2 * random());
      const limit = LIMITS.find((length) => length >= wanted) ?? 172_800;
      own.push({ user, account, submit, run, limit, size: sizes[below(random, sizes.length)] });
    }
  }
  return own;
}).sort((a, b) => a.submit - b.submit);

const stamp = (seconds: number): string => new Date(1000 * seconds).toISOString().slice(0, 19);
const length = (seconds: number): string =>
  `${seconds >= 86_400 ? `${Math.floor(seconds / 86_400)}-` : ""}${stamp(seconds).slice(11)}`;
const rows = jobs.map(({ user, account, submit, run, limit, size }, k) =>
  [k + 1, user, account, stamp(submit), length(run), length(limit), size].join("|"),
);
writeFileSync(
  new URL("../examples/queue/jobs.txt", import.meta.url),
  `${["JobID|User|Account|Submit|Elapsed|Timelimit|AllocCPUS", ...rows].join("\n")}\n`,
);
