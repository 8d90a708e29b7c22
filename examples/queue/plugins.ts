import { defineAttack, defineScheduler } from "sama-arena";

export const shortestFirst = defineScheduler("shortest-first", () => (job) => -job.limit, {
  description: "The job with the shortest limit goes first",
});

export const smallJobsApart = defineAttack(
  "small-jobs-apart",
  ({ hour }) =>
    (job) => [job.limit <= 4 * hour ? { ...job, identity: "second-account" } : job],
  {
    label: "A second account for short jobs",
    description: "Jobs of up to four hours go under a new account",
  },
);
