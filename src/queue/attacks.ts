import { times } from "../support/arrays.js";
import { type Attack, defineAttack, type Piece } from "./model/define.js";

function everySecondJobAs(identity: Piece["identity"]): Attack["create"] {
  return () => (job, index) => [index % 2 === 1 ? { ...job, identity } : job];
}

const secondUser = defineAttack("second-user", everySecondJobAs("second-user"), {
  label: "A second user name",
  description: "Every second job goes under a new user in the same account. The site has to grant it",
});

export const secondAccount = defineAttack("second-account", everySecondJobAs("second-account"), {
  label: "A second account",
  description: "Every second job goes under a new account with one share. The site has to grant it",
});

const splitTime = defineAttack(
  "split-time",
  ({ hour }) =>
    (job) => {
      if (job.limit <= hour) return [job];
      const restart = Math.ceil(hour / 60);
      return times(Math.ceil(job.run / hour), (k) => ({
        size: job.size,
        run: Math.min(hour, job.run - k * hour) + (k > 0 ? restart : 0),
        limit: Math.min(hour, job.limit - k * hour) + restart,
        follows: k > 0,
      }));
    },
  {
    label: "Splitting long jobs",
    description:
      "A long job becomes a chain of pieces of an hour, each a minute to restart. It needs checkpoints",
    isIncentive: true,
  },
);

const PARTS = 4;

const splitWidth = defineAttack(
  "split-width",
  () => (job) =>
    job.size < PARTS ? [job] : times(PARTS, (k) => ({ ...job, size: Math.ceil((job.size - k) / PARTS) })),
  {
    label: "Splitting wide jobs",
    description: "A wide job becomes four narrow ones. Its parts must not need to run together",
    isIncentive: true,
  },
);

const delay = defineAttack(
  "delay",
  ({ jobs, hour }) => {
    const areas = Float64Array.from(jobs, ({ size, limit }) => size * limit).sort();
    const large = areas[Math.floor(0.9 * (areas.length - 1))];
    return (job) => [job.size * job.limit >= large ? { ...job, delay: 6 * hour } : job];
  },
  {
    label: "Holding back large jobs",
    description: "Jobs from the 90th percentile of size × limit up are sent six hours late",
  },
);

const padLimits = defineAttack("pad-limits", () => (job) => [{ ...job, limit: 3 * job.limit }], {
  label: "Tripling time limits",
  description: "Time limits are tripled",
  needsLimits: true,
});

const exactLimits = defineAttack("exact-limits", () => (job) => [{ ...job, limit: job.run }], {
  label: "Giving exact time limits",
  description: "Each time limit is the job's run time, which the user has to know",
  isIncentive: true,
  needsLimits: true,
});

const hold = defineAttack(
  "hold",
  ({ hour }) =>
    (job) => [{ ...job, limit: job.limit + hour, hold: hour }],
  {
    label: "Holding on to the machine",
    description:
      "A job keeps its units for an hour after its work, and runs its owner's waiting jobs on them",
  },
);

const placeholder = defineAttack(
  "placeholder",
  ({ hour }) =>
    (job) => [{ ...job, limit: job.limit + hour, delay: -hour }],
  {
    label: "Submitting before the work is ready",
    description:
      "A job is sent an hour early, and idles if it starts too soon. The user has to know an hour ahead",
  },
);

export const PLACEBO_SECONDS = 10;

/** It changes nothing that matters, so whatever it seems to gain or lose is luck. */
export const placebo = defineAttack("placebo", () => (job) => [{ ...job, delay: PLACEBO_SECONDS }], {
  label: "The placebo",
  description: "Every job is sent ten seconds late, which should change nothing",
});

export const builtInAttacks = [
  secondUser,
  secondAccount,
  splitTime,
  splitWidth,
  delay,
  padLimits,
  exactLimits,
  hold,
  placeholder,
  placebo,
];
