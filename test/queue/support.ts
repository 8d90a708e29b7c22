import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { builtInAttacks } from "../../dist/queue/attacks.js";
import { ASSUMED_POLICY } from "../../dist/queue/input/settings.js";
import { emptyWorkload } from "../../dist/queue/model/site.js";
import { play } from "../../dist/queue/play.js";
import { builtInSchedulers } from "../../dist/queue/schedulers.js";

/** Recordings of Slurm 22.05.8, whose jobs were `sleep` commands of made-up users. */
export const recorded = (path) => fileURLToPath(new URL(`../fixtures/slurm/${path}`, import.meta.url));
export const readRecorded = (path) => readFileSync(recorded(path), "utf8");
export const jobCase = (name) => fileURLToPath(new URL(`../fixtures/cases/jobs/${name}`, import.meta.url));

export const schedulerOf = ({ scheduler }) => builtInSchedulers.find(({ name }) => name === scheduler);
export const attackNamed = (wanted) => builtInAttacks.find(({ name }) => name === wanted);

/** The rows of a table with `|` between its cells, by the names in its header. */
export function rowsOf(text) {
  const [header, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split("|"));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, row[k].trim()])));
}

/** The users a, b and c, each alone in an account. Their places are 2, 4 and 6. */
export const THREE_USERS = [
  { name: "root", isUser: false, parent: 0, shares: 1 },
  ...["a", "b", "c"].flatMap((name, k) => [
    { name: `of-${name}`, isUser: false, parent: 0, shares: 1 },
    { name, isUser: true, parent: 2 * k + 1, shares: 1 },
  ]),
];

export function siteOf(capacity, rows, tree = THREE_USERS) {
  const jobs = emptyWorkload(rows.length);
  for (const [k, row] of rows.entries()) {
    const leaf = row.leaf ?? tree.findIndex(({ name }) => name === row.user);
    for (const [field, value] of Object.entries({ limit: row.run, billing: row.size, ...row, leaf }))
      if (field in jobs) jobs[field][k] = value;
  }
  return { capacity, tree, jobs, hour: 3600 };
}

/** Each job's wait, with no shaking. */
export function waitsIn(site, settings = {}, user?, attack?) {
  const policy = { ...ASSUMED_POLICY, ...settings };
  const liar = user && { user, attack: attackNamed(attack) ?? attack };
  return [...play(site, policy, schedulerOf(policy), site.jobs.eligible, liar)];
}
