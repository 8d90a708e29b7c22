import { DAY } from "../../queue/model/seconds.js";
import { largest } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { called } from "../../support/text.js";
import { type Chart, chart, type DotPlot, type Estimate, exactly } from "../../ui/chart.js";
import { seriesAt } from "../../ui/series.js";
import { unitFor } from "./sentences.js";
import type { AttackEffect, LiarResult, QueueResult, QueueSettings } from "./summary.js";

const KINDS = {
  exploit: seriesAt(7, "An exploit"),
  incentive: seriesAt(2, "Pays, with no harm found"),
  loss: seriesAt(3, "Backfires"),
  noise: seriesAt(8, "Cannot be told from luck"),
};

/** A loss is drawn no further out than this many percent, so that it does not squeeze the gains. */
const WIDEST_CHANGE = 100;

const MOST_USERS = 15;

function scaled({ mean, ci95 }: Stat, map: (value: number) => number): Estimate {
  const [middle, low, high] = [mean, ...ci95].map((value) => (value === null ? null : map(value)));
  return { mean: middle, ci95: [low, high] };
}

function kindOf({ isExploit, significant, waitChange }: AttackEffect): keyof typeof KINDS {
  return isExploit ? "exploit" : !significant ? "noise" : Number(waitChange) < 0 ? "incentive" : "loss";
}

/** Undefined if none of the liars ever waits. */
export function attacksChart({ users }: QueueResult): Chart | undefined {
  const plotOf = ({ name, meanWait, attacks }: LiarResult): DotPlot => {
    const honest = Number(meanWait.mean);
    const change = (wait: number): number => Math.min(100 * (wait / honest - 1), WIDEST_CHANGE);
    const luck = Math.min((200 * Number(meanWait.std)) / honest, WIDEST_CHANGE);
    return {
      kind: "dots",
      title: called("User", name),
      x: { title: "Change in mean wait, %", spans: [exactly(-WIDEST_CHANGE), exactly(WIDEST_CHANGE)] },
      band: [-luck, luck],
      rows: attacks.map((effect) => ({
        label: effect.name,
        points: [{ series: KINDS[kindOf(effect)], value: scaled(effect.meanWait, change) }],
      })),
    };
  };
  const plots = users.filter(({ meanWait, attacks }) => meanWait.mean && attacks.length > 0).map(plotOf);
  const caption =
    "Left of 0, the user waits less. The grey band is luck: twice the spread of the honest wait between shaken copies of the log. " +
    `Lines are 95% intervals. A change above +${WIDEST_CHANGE}% is drawn at +${WIDEST_CHANGE}%.`;
  return plots.length > 0 ? chart("attacks", caption, Object.values(KINDS), plots) : undefined;
}

const [MODEL, LOGGED] = [seriesAt(0, "The model"), seriesAt(1, "The log")];

/** Every user with its honest mean wait, the one with most work first. */
export function usersByWork(
  { users }: QueueSettings,
  result: QueueResult,
): (QueueSettings["users"][number] & { meanWait: Stat })[] {
  const waits = new Map(
    [...result.users, ...result.otherUsers].map(({ name, meanWait }) => [name, meanWait]),
  );
  return users
    .toSorted((a, b) => b.share - a.share)
    .map((user) => ({ ...user, meanWait: waits.get(user.name) as Stat }));
}

export function waitsChart(settings: QueueSettings, result: QueueResult): Chart {
  const { loggedQueue } = settings;
  const heaviest = usersByWork(settings, result).slice(0, MOST_USERS);
  const [noun, seconds] = unitFor(
    largest(heaviest.flatMap(({ meanWait, loggedWait }) => [meanWait.mean ?? 0, loggedWait ?? 0])),
  );
  const rows = heaviest.map(({ name, meanWait, loggedWait }) => ({
    label: called("User", name),
    points: [
      { series: MODEL, value: scaled(meanWait, (wait) => wait / seconds) },
      ...(loggedWait === null ? [] : [{ series: LOGGED, value: exactly(loggedWait / seconds) }]),
    ],
  }));
  const plot: DotPlot = {
    kind: "dots",
    title: "The heaviest users",
    x: { title: `Mean wait, ${noun}s` },
    rows,
  };
  return chart(
    "waits",
    "With everybody honest. The user with most work is first.",
    loggedQueue ? [MODEL, LOGGED] : [],
    [plot],
  );
}

/** The middle of each part of the log's span, in seconds. */
export function timesOf({ span: [from, to] }: QueueSettings["log"], { length }: number[]): number[] {
  return Array.from({ length }, (_, part) => from + ((part + 0.5) * (to - from)) / length);
}

export function queueChart({ log, loggedQueue }: QueueSettings, { queue }: QueueResult): Chart {
  const curves = [MODEL, LOGGED].flatMap((series, k) => {
    const lengths = [queue, loggedQueue][k];
    const at = (seconds: number): number => (log.hasDates ? 1000 * seconds : seconds / DAY);
    return lengths
      ? {
          series,
          points: timesOf(log, lengths).map((time, part) => ({
            at: at(time),
            value: exactly(lengths[part]),
          })),
        }
      : [];
  });
  const x = log.hasDates ? { title: "Date", isDate: true } : { title: "Days from the log's start" };
  return chart(
    "queue",
    "The mean number of waiting jobs, with everybody honest.",
    loggedQueue ? [MODEL, LOGGED] : [],
    [{ kind: "curves", title: "Jobs in the queue", x, y: { title: "Waiting jobs" }, curves }],
  );
}
