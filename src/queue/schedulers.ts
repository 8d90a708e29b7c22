import { defineScheduler, type Scheduler } from "./model/define.js";

/** Slurm's priority/multifactor, with the factors for fair share, age and job size. */
const multifactor: Scheduler = {
  ...defineScheduler(
    "multifactor",
    ({ capacity, policy: { fairShareWeight, ageWeight, sizeWeight, favoursSmall, maxAge } }) =>
      (job, tick) => {
        const waited = Math.max(tick.time - job.eligible, 0);
        const age = waited >= maxAge ? 1 : waited / maxAge;
        const size = (favoursSmall ? capacity - job.size : job.size) / capacity;
        const fairShare = fairShareWeight > 0 ? tick.fairShare(job) : 0;
        return Math.max(Math.floor(fairShareWeight * fairShare + ageWeight * age + sizeWeight * size), 1);
      },
    { description: "A weighted sum of fair share, age and job size" },
  ),
  laneOf: ({ leaf, size }, { capacity, policy }) => (policy.sizeWeight > 0 ? leaf * capacity + size : leaf),
};

const basic: Scheduler = {
  ...defineScheduler("basic", () => () => 1, { description: "First come, first served" }),
  laneOf: () => 0,
};

export const builtInSchedulers = [multifactor, basic];
