import { placebo } from "../../queue/attacks.js";
import { HOUR } from "../../queue/model/seconds.js";
import { SHAKE_SECONDS } from "../../queue/play.js";
import { largest } from "../../support/arrays.js";
import { withFlags } from "../../support/shell.js";
import { called, counted, grouped } from "../../support/text.js";
import {
  type Blocks,
  blocksOf,
  code,
  type Document,
  details,
  note,
  pageOnly,
  paragraph,
  section,
  type Table,
  type TableCell,
  table,
} from "../../ui/document.js";
import { figure, percent } from "../../ui/format.js";
import { attacksChart, queueChart, usersByWork, waitsChart } from "./charts.js";
import { HONEST_FACTOR } from "./plays.js";
import {
  exploitText,
  fitSentence,
  fitsBadly,
  type LengthUnit,
  lengthText,
  loadWarning,
  logText,
  noisySentence,
  policyText,
  queueAnswer,
  recommendationSentences,
  starredChange,
  unitFor,
} from "./sentences.js";
import {
  type AttackEffect,
  type QueueResult,
  type QueueSettings,
  type QueueSummary,
  type Recommendation,
  SERVICE_MEASURES,
  type ServiceLevel,
  type ServiceMeasure,
} from "./summary.js";

export function queueDocument(
  settings: QueueSettings,
  summary: QueueSummary,
  extensions: string[],
): Document {
  const { results, recommendation, claim } = summary;
  const [result] = results;
  const hasAttacks = settings.attacks.length > 0;
  const outcome = claim?.refuted ? "is refuted" : "was not refuted";
  const paste = recommendation?.lines ?? [];
  return {
    title: `Queue audit of ${settings.log.name}`,
    subtitles: [logText(settings), `Under ${policyText(settings.policies[0].policy)}`],
    finding: [
      queueAnswer(settings, summary),
      ...recommendationSentences(settings, summary),
      ...(claim
        ? [`The claim that no exploit cuts a wait by more than ${percent(claim.maxAdvantage, 2)} ${outcome}.`]
        : []),
    ],
    highlights: blocksOf(
      loadWarning(settings.log).map((warning) => paragraph(warning, "warning")),
      paragraph(fitSentence(summary), fitsBadly(summary) ? "warning" : "caveat"),
      paste.length > 0 && [
        paragraph(
          paste[0].startsWith("sacctmgr")
            ? "To make the recommended change, run this, and give new users fairshare=parent too:"
            : "To make the recommended change, put this in slurm.conf, and restart slurmctld:",
        ),
        paste.map(code),
      ],
    ),
    blocks: blocksOf(
      hasAttacks && attacksSection(settings, result),
      (results.length > 1 || !hasAttacks) &&
        section(results.length > 1 ? "Policies compared" : "Waits", serviceTable(results, hasAttacks)),
      recommendation && changesSection(result, recommendation, hasAttacks),
      pageOnly(
        section(
          "Who waits",
          waitsChart(settings, result),
          details("Every user", usersTable(settings, result)),
        ),
        result.queue.length > 0 && section("The queue over time", queueChart(settings, result)),
      ),
      coverageSection(settings),
      pageOnly(
        section("To repeat this", code(withFlags("sama-arena queue", [...settings.repeat, ...extensions]))),
      ),
    ),
  };
}

function changeCell(effect: AttackEffect | undefined): TableCell {
  if (!effect) return "";
  const text = starredChange(effect.waitChange, effect.significant);
  return effect.isExploit ? { text, tone: "alarm" } : text;
}

/** Incentives stand apart, since a site may want them. */
function attacksSection({ attacks }: QueueSettings, result: QueueResult): Blocks {
  const { users } = result;
  const effectsOf = (name: string): (AttackEffect | undefined)[] =>
    users.map((user) => user.attacks.find((each) => each.name === name));
  const head = (first: string): string[] => [first, ...users.map(({ name }) => called("user", name))];
  const [noun, seconds] = unitFor(largest(users.map(({ meanWait }) => meanWait.mean ?? 0)));
  const honest = [
    `honest, ${noun}s`,
    ...users.map(({ meanWait: { mean } }) => `${figure(mean && mean / seconds)} `),
  ];
  const others = (effect?: AttackEffect): string =>
    effect ? starredChange(effect.othersWaitChange, effect.harmsOthers) : "";
  const exploits = attacks
    .filter(({ isIncentive }) => !isIncentive)
    .map(({ name }) => [name, ...effectsOf(name).map(changeCell)]);
  const incentives = attacks
    .filter(({ isIncentive }) => isIncentive)
    .flatMap(({ name }) => [
      [name, ...effectsOf(name).map(changeCell)],
      ["└ others' wait", ...effectsOf(name).map(others)],
    ]);
  return section(
    "How each attack changes its user's mean wait",
    pageOnly(attacksChart(result)),
    table(head("attack"), [honest, ...exploits]),
    incentives.length > 0 && table(head("incentive"), incentives),
    note(
      `A star marks a change that is more than luck.${users.some(({ meanWait }) => meanWait.mean === 0) ? " +∞ is a wait where there was none." : ""}${incentives.length > 0 ? " A site may want what an incentive rewards, so it is an exploit only if the others wait longer." : ""}` +
        `${result.exploit ? " The best exploit was played again on fresh copies, so its figure in the finding differs a little." : ""} ${noisySentence(result)}`.trimEnd(),
    ),
    details(
      "What each attack does",
      table(
        ["attack", "what the user does"],
        attacks.map(({ name, description }) => [name, description]),
        { wordsFrom: 1 },
      ),
    ),
  );
}

/** A level may say in which measures it is better or worse than the configured policy. */
function serviceTable(
  levels: (ServiceLevel & Partial<Recommendation["trials"][number]>)[],
  hasAttacks: boolean,
): Table {
  const measures = SERVICE_MEASURES.filter((measure) => hasAttacks || measure !== "exploit");
  const unitOf = (measure: "meanWait" | "worstServedWait"): LengthUnit => unitFor(levels[0][measure].mean);
  const textOf = (level: ServiceLevel, measure: ServiceMeasure): string => {
    if (measure === "exploit") return exploitText(level);
    const { mean } = level[measure];
    return figure(measure === "slowdown" ? mean : mean && mean / unitOf(measure)[1]);
  };
  const rows = levels.map((level) => [
    level.policy,
    ...measures.map((measure): TableCell => {
      const text = textOf(level, measure);
      if (level.better?.includes(measure)) return { text: `${text} ↓`, tone: "calm" };
      return level.worse?.includes(measure) ? { text: `${text} ↑`, tone: "alarm" } : text;
    }),
  ]);
  const head = [
    "policy",
    `wait, ${unitOf("meanWait")[0]}s`,
    "slowdown",
    `worst served, ${unitOf("worstServedWait")[0]}s`,
  ];
  return table(hasAttacks ? [...head, "best exploit"] : head, rows, { wordsFrom: 4 });
}

function changesSection(
  configured: QueueResult,
  { trials, finalist }: Recommendation,
  hasAttacks: boolean,
): Blocks {
  return section(
    "Changes tried",
    serviceTable(trials, hasAttacks),
    note(
      "↓ is significantly better than as configured, and ↑ worse. The worst served are the tenth of users who wait longest. " +
        `These trials use a few copies${hasAttacks ? ", and only the best exploits that were found as configured" : ""}.`,
    ),
    finalist && [
      paragraph("The most promising change was then audited in full, on fresh copies:"),
      serviceTable([configured, finalist], hasAttacks),
    ],
  );
}

function usersTable(settings: QueueSettings, result: QueueResult): Table {
  const { loggedQueue } = settings;
  const rows = usersByWork(settings, result).map(({ name, jobs, share, meanWait, loggedWait }) => [
    name,
    grouped(jobs),
    percent(share, 1),
    lengthText(meanWait.mean),
    ...(loggedQueue ? [lengthText(loggedWait)] : []),
  ]);
  return table(
    ["user", "jobs", "share of the work", "mean wait", ...(loggedQueue ? ["in the log"] : [])],
    rows,
    {
      mostRows: { page: 500, terminal: 0 },
    },
  );
}

function coverageSection({ log, attacks, copies, liars, users, ignored, notes }: QueueSettings): Blocks {
  const played =
    attacks.length === 0
      ? `The log was played ${HONEST_FACTOR * copies} times`
      : `${grouped(liars.length)} of ${counted(users.length, "user")} lied, one at a time, by ${counted(attacks.length - 1, "attack")} and a ${placebo.name}. ` +
        `Each was played up to ${copies} times, and the truth ${HONEST_FACTOR * copies} times`;
  return section(
    "What this covers",
    note(
      `${played}, with every job moved at random by up to ${SHAKE_SECONDS / 60} minutes. That covers luck on this log, but not other months or users who adapt. ` +
        `The model has no named nodes, second resource, QOS, per-user limits or preemption.${ignored.length > 0 ? ` It ignores ${ignored.join("; ")}.` : ""}`,
    ),
    attacks.length > 0 &&
      log.hour !== HOUR &&
      note(`To suit the length of these jobs, the attacks take ${lengthText(log.hour)} for an hour.`),
    details("How the files were read", notes.map(note)),
  );
}
