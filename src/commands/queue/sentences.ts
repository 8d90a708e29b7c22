/** The words of a queue's result, for screens and pages alike. */

import { placebo, secondAccount } from "../../queue/attacks.js";
import type { QueuePolicy } from "../../queue/model/policy.js";
import { DAY, HOUR, MINUTE } from "../../queue/model/seconds.js";
import { machineText } from "../../queue/model/site.js";
import { SHAKE_SECONDS } from "../../queue/play.js";
import { called, counted, grouped, listed } from "../../support/text.js";
import { figure, percent } from "../../ui/format.js";
import type {
  QueueExploit,
  QueueResult,
  QueueSettings,
  QueueSummary,
  ServiceLevel,
  ServiceMeasure,
} from "./summary.js";

export type LengthUnit = [noun: string, seconds: number];

const UNITS: LengthUnit[] = [
  ["day", DAY],
  ["hour", HOUR],
  ["minute", MINUTE],
  ["second", 1],
];

/** Waits are told in hours, unless they are under one or over four days. */
export function unitFor(seconds: number | null): LengthUnit {
  return UNITS.find(([noun, size]) => (seconds ?? 0) >= (noun === "day" ? 4 : 1) * size) ?? UNITS[3];
}

/** It has two digits for a sentence, unless that would hide a whole unit. */
function amountIn([, size]: LengthUnit, seconds: number): string {
  const amount = seconds / size;
  return grouped(amount >= 100 ? Math.round(amount) : Number(amount.toPrecision(2)));
}

/** Such as "4.4 hours". */
export function lengthText(seconds: number | null, unit = unitFor(seconds)): string {
  if (seconds === null) return "–";
  const amount = amountIn(unit, seconds);
  return `${amount} ${unit[0]}${amount === "1" ? "" : "s"}`;
}

/** Such as "from 4.4 to 2.2 hours". */
function fromTo(before: number | null, after: number | null): string {
  const unit = unitFor(before);
  const isAlike = before !== null && after !== null && after >= unit[1] / 10;
  return isAlike
    ? `from ${amountIn(unit, before)} to ${lengthText(after, unit)}`
    : `from ${lengthText(before)} to ${lengthText(after)}`;
}

/** A share such as "-50%". Null is a rise from nothing. */
export function changeText(change: number | null): string {
  if (change === null) return "+∞";
  const rounded = Math.round(100 * change);
  return `${rounded > 0 ? "+" : ""}${grouped(rounded || 0)}%`;
}

/** With a star if it is more than luck, and otherwise a space, so that a column lines up. */
export function starredChange(change: number | null, isSignificant: boolean): string {
  return changeText(change) + (isSignificant ? "*" : " ");
}

export function dateText({ hasDates, span: [first, last] }: QueueSettings["log"], seconds: number): string {
  if (!hasDates) return `day ${Math.floor(seconds / DAY)}`;
  const [, day, month, year, clock] = new Date(1000 * seconds).toUTCString().split(" ");
  return `${Number(day)} ${month} ${year}${last - first < 3 * DAY ? ` ${clock.slice(0, 5)}` : ""}`;
}

export function logText({ log, users }: QueueSettings): string {
  const machine = machineText(log.capacity, log.unit);
  const dates = log.span.map((time) => dateText(log, time)).join(" to ");
  return `${counted(log.jobs, "job")} of ${counted(users.length, "user")} on ${machine}, ${dates}, at a load of ${percent(log.load)}`;
}

/** Such as "Fair Tree with a half-life of 7 days, and conservative backfill". */
export function policyText(policy: QueuePolicy): string {
  const { scheduler, algorithm, halfLife, fairShareWeight, sizeWeight, backfill } = policy;
  const decay =
    halfLife > 0
      ? `a half-life of ${lengthText(halfLife, halfLife % DAY === 0 ? UNITS[0] : undefined)}`
      : "no decay";
  const order =
    scheduler !== "multifactor" && scheduler !== "basic"
      ? `the scheduler ${scheduler}`
      : scheduler === "basic" || fairShareWeight + sizeWeight === 0
        ? "first come, first served"
        : fairShareWeight === 0
          ? "priority by job size"
          : `${algorithm === "classic" ? "classic fair share" : "Fair Tree"} with ${decay}`;
  return `${order}, and ${{ conservative: "conservative", easy: "EASY", none: "no" }[backfill]} backfill`;
}

export function loadWarning({ load }: QueueSettings["log"]): string[] {
  if (load <= 1) return [];
  return [
    `Warning: the jobs need ${figure(load)} times what the machine can do, so the queue only grows, and waits depend on how long the log is. Check --capacity.`,
  ];
}

function attackLabel({ attacks }: QueueSettings, name: string): string {
  return attacks.find((attack) => attack.name === name)?.label ?? name;
}

export function exploitSentence(
  settings: QueueSettings,
  { user, name, honestWait, meanWait }: QueueExploit,
): string {
  return `${attackLabel(settings, name)} would cut ${called("user", user)}'s mean wait ${fromTo(honestWait.mean, meanWait.mean)}.`;
}

/** Such as "-50%, second-account, user 14". */
export function exploitText({ exploit }: ServiceLevel): string {
  return exploit
    ? `${changeText(exploit.waitChange)}, ${exploit.name}, ${called("user", exploit.user)}`
    : "none found";
}

function howMuchLonger(change: number | null): string {
  if (change === null) return "where now they do not";
  return change < 2
    ? `${percent(change, change < 0.01 ? 1 : 0)} longer`
    : `${grouped(Math.round(change + 1))} times as long`;
}

/** The answer for the configured policy. */
export function queueAnswer(
  settings: QueueSettings,
  { results: [result], isFinished }: QueueSummary,
): string {
  const { verdict, exploit, users, meanWait } = result;
  if (meanWait.n === 0) return "No copy of the log has been played yet.";
  if (!verdict)
    return `In the model, a job waits ${lengthText(meanWait.mean)} on average. No attack was played.`;
  const gamers = users.filter(({ attacks }) => attacks.some(({ isExploit }) => isExploit)).length;
  const tested = `the ${counted(users.length, "user")} tested`;
  if (exploit) {
    const harm = exploit.harmsOthers
      ? ` The other users would wait ${howMuchLonger(exploit.othersWaitChange)}.`
      : "";
    const reach =
      users.length > 1
        ? ` ${gamers === users.length ? tested.replace("the", "All") : `${gamers} of ${tested}`} can game the queue.`
        : "";
    return `${exploitSentence(settings, exploit)}${harm}${reach}`;
  }
  if (verdict === "no-exploit-found")
    return `No exploit was found for ${tested}, with ${counted(settings.attacks.length - 1, "attack")}. Other attacks may still pay.`;
  if (!isFinished)
    return gamers > 0
      ? `${gamers} of ${tested} may gain, which fresh copies have yet to confirm.`
      : "No exploit has been found.";
  return gamers > 0
    ? "Undecided: some attacks seemed to pay, and then did not on fresh copies. Try --effort deep."
    : `Undecided: even the ${placebo.name} changed the wait of every user tested, so luck cannot be told from an exploit. Try another --seed.`;
}

/** Beyond this factor between the model's mean wait and the log's, they are not about the same queue. */
const WORST_FIT = 5;

export function fitsBadly({ fit }: QueueSummary): boolean {
  if (!fit || fit.modelWait === null) return false;
  const [low, high] = [fit.modelWait, fit.loggedWait].sort((a, b) => a - b);
  return high > WORST_FIT * low + SHAKE_SECONDS;
}

export function fitSentence(summary: QueueSummary): string {
  const { fit } = summary;
  if (!fit)
    return "The log has no real start times, so the model's waits cannot be checked against it. Its percentages are surer than its times.";
  const { loggedWait, modelWait, rankCorrelation, users, leastJobs } = fit;
  const who = `the ${counted(users, "user")}${leastJobs > 1 ? ` with ${leastJobs} jobs or more` : ""}`;
  const ranks =
    rankCorrelation === null
      ? ""
      : ` Over ${who}, the two rank the waits with a correlation of ${rankCorrelation.toFixed(2)}, where 1 is the same order.`;
  const advice = fitsBadly(summary)
    ? "That is a bad fit, so do not act on this result yet. Check --capacity, --partition and the settings, and whether the site has limits that the model lacks."
    : "The model's percentages are surer than its times.";
  return `The model's mean wait is ${lengthText(modelWait)}, where the log records ${lengthText(loggedWait)}.${ranks} ${advice}`;
}

const MEASURE_NAMES: Record<ServiceMeasure, string> = {
  meanWait: "mean wait",
  slowdown: "slowdown",
  worstServedWait: "worst-served wait",
  exploit: "best exploit",
};

function improvementText(before: QueueResult, after: QueueResult, measure: ServiceMeasure): string {
  const cut = ({ exploit }: QueueResult): string =>
    exploit ? percent(-Number(exploit.waitChange)) : "none found";
  if (measure === "exploit") return `the best exploit's gain from ${cut(before)} to ${cut(after)}`;
  const [from, to] = [before[measure].mean, after[measure].mean];
  return `the ${MEASURE_NAMES[measure]} ${measure === "slowdown" ? `from ${figure(from)} to ${figure(to)}` : fromTo(from, to)}`;
}

export function recommendationSentences(settings: QueueSettings, summary: QueueSummary): string[] {
  const { recommendation, results, isFinished } = summary;
  if (!recommendation || !isFinished) return [];
  const { trials, finalist, lines } = recommendation;
  const advice =
    finalist && lines.length > 0
      ? `Recommended: ${finalist.policy}. On fresh copies it cuts ${finalist.better.map((measure) => improvementText(results[0], finalist, measure)).join(", and ")}, and makes no measure significantly worse.`
      : `No change is recommended: of the ${trials.length - 1} tried, none ${finalist ? "proved" : "was"} significantly better without being worse in some measure.`;
  const keepsFairShare = (label: string): boolean =>
    settings.changes?.find((change) => change.label === label)?.policy.scheduler !== "basic";
  const isIncurable = trials.every(
    ({ policy, exploitsLeft }) => !keepsFairShare(policy) || exploitsLeft.includes(secondAccount.name),
  );
  return isIncurable
    ? [advice, "No fair-share setting that was tried stops a new account. Only granting none does."]
    : [advice];
}

export function noisySentence({ users }: QueueResult): string {
  const noisy = users.filter(({ isNoisy }) => isNoisy).map(({ name }) => called("user", name));
  return noisy.length > 0 ? `Nothing is said of ${listed(noisy)}, whose wait even the placebo changed.` : "";
}
