import { DAY } from "../../queue/model/seconds.js";
import { called } from "../../support/text.js";
import type { Board } from "../../ui/dashboard/board.js";
import { type Span, span } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { type PlotSeries, plot } from "../../ui/dashboard/drawing/plot.js";
import { type Column, table } from "../../ui/dashboard/drawing/table.js";
import { figure } from "../../ui/format.js";
import { clip } from "../../ui/layout.js";
import { timesOf } from "./charts.js";
import { bestFirst } from "./plays.js";
import { dateText, exploitText, lengthText, policyText, queueAnswer, starredChange } from "./sentences.js";
import type { AttackEffect, LiarResult, QueueSettings, QueueSummary, ServiceLevel } from "./summary.js";

/** The characters on each side of a bar's middle. */
const HALF_BAR = 8;

/** The liars, the selected one's attacks against the noise, the queue over time, and the policies. */
export const queueBoard: Board<QueueSettings, QueueSummary> = {
  glossary: [
    ["wait", "From when a job could start to when it does, with a liar's own delays and restarts"],
    ["*", "A change that is more than luck"],
    ["placebo", "An attack that should change nothing. It shows what luck alone can do"],
    ["copies", "Plays of the log, each with every job moved at random by a few minutes"],
    ["slowdown", "Wait plus run time, over run time"],
    ["worst served", "The mean wait of the tenth of users who wait longest"],
  ],
  title: ({ log, policies }) => `${clip(log.name, 32)}  ${policyText(policies[0].policy)}`,
  choices: ({ liars }) => liars.length,
  view(settings, summary, selected) {
    const { results, recommendation } = summary;
    const { users } = results[0];
    const trials = recommendation?.trials.slice(1).filter(({ meanWait }) => meanWait.n > 0) ?? [];
    const attacks = settings.attacks.length > 0 ? [attacksPanel(settings, users[selected])] : [];
    return {
      finding: queueAnswer(settings, summary),
      grid: [
        [usersPanel(users, selected), queuePanel(settings, results[0].queue)],
        [...attacks, policiesPanel([...results, ...trials])],
      ],
    };
  },
};

function changeSpan(effect?: AttackEffect): Span {
  if (!effect) return span("");
  const { waitChange, significant, isExploit } = effect;
  return span(starredChange(waitChange, significant), isExploit ? "lie" : significant ? undefined : "muted");
}

/** It goes left for a shorter wait, and is full at 100%. */
function changeBar(effect?: AttackEffect): Span {
  const length = Math.round(HALF_BAR * Math.min(Math.abs(effect?.waitChange ?? 0), 1));
  const [left, right] = Number(effect?.waitChange) < 0 ? [length, 0] : [0, length];
  return span(
    `${"━".repeat(left).padStart(HALF_BAR)}│${"━".repeat(right).padEnd(HALF_BAR)}`,
    changeSpan(effect).tone,
  );
}

function tableOf(
  panel: Pick<Panel, "id" | "title" | "rank">,
  width: number,
  columns: Column[],
  selected?: number,
): Panel {
  const height = columns[0].cells.length + 1;
  return {
    ...panel,
    least: { width, height: Math.min(height, 7) },
    tallest: height,
    draw: (size) => table(columns, size.width, selected),
  };
}

function usersPanel(users: LiarResult[], selected: number): Panel {
  const best = users.map(({ attacks }) => bestFirst(attacks).at(0));
  const columns: Column[] = [
    { head: "user", cells: users.map(({ name }) => name) },
    { head: "honest wait", cells: users.map(({ meanWait }) => lengthText(meanWait.mean)) },
    { head: "best exploit", cells: best.map((effect) => effect?.name ?? ""), isText: true, rank: 1 },
    { head: "", cells: best.map(changeSpan) },
  ];
  return tableOf(
    { id: "users", title: "Users", rank: 0 },
    46,
    best.some(Boolean) ? columns : columns.slice(0, 2),
    selected,
  );
}

function attacksPanel(settings: QueueSettings, { name, attacks }: LiarResult): Panel {
  const effects = settings.attacks.map((attack) => attacks.find((effect) => effect.name === attack.name));
  const of = (text: (effect: AttackEffect) => string): string[] =>
    effects.map((effect) => (effect ? text(effect) : ""));
  return tableOf({ id: "attacks", title: `Attacks by ${called("user", name)}`, rank: 1 }, 46, [
    { head: "attack", cells: settings.attacks.map((attack) => attack.name) },
    { head: "wait", cells: effects.map(changeSpan) },
    { head: "shorter  longer", cells: effects.map(changeBar), isText: true, rank: 1 },
    {
      head: "others",
      cells: of(({ othersWaitChange, harmsOthers }) => starredChange(othersWaitChange, harmsOthers)),
      rank: 2,
    },
    { head: "copies", cells: of(({ meanWait }) => String(meanWait.n)), rank: 3 },
  ]);
}

function policiesPanel(levels: ServiceLevel[]): Panel {
  return tableOf({ id: "policies", title: "Policies", rank: levels.length > 1 ? 2 : 4 }, 46, [
    { head: "policy", cells: levels.map(({ policy }) => policy) },
    { head: "mean wait", cells: levels.map(({ meanWait }) => lengthText(meanWait.mean)) },
    { head: "slowdown", cells: levels.map(({ slowdown }) => figure(slowdown.mean)), rank: 3 },
    {
      head: "worst served",
      cells: levels.map(({ worstServedWait }) => lengthText(worstServedWait.mean)),
      rank: 2,
    },
    {
      head: "best exploit",
      cells: levels.map((level) => (level.exploit ? exploitText(level) : "")),
      isText: true,
      rank: 1,
    },
  ]);
}

function queuePanel({ log, loggedQueue = [] }: QueueSettings, queue: number[]): Panel {
  const curve = (label: string, lengths: number[], tone: PlotSeries["tone"]): PlotSeries => ({
    letter: label[0],
    label,
    tone,
    points: timesOf(log, lengths).map((time, part) => [(time - log.span[0]) / DAY, lengths[part]]),
  });
  const across = `days from ${dateText(log, log.span[0])}`;
  return {
    id: "queue",
    title: "Waiting jobs",
    rank: 3,
    least: { width: 40, height: 7 },
    draw: (size) => ({
      rows: plot(
        [curve("log", loggedQueue, "muted"), curve("model", queue, "truth")],
        { across, fromZero: "both" },
        size,
      ),
    }),
  };
}
