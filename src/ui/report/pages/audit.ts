import { z } from "zod";
import { auditSettingsSchema } from "../../../commands/audit/job.js";
import { type AuditResult, auditResultSchema } from "../../../commands/audit/results.js";
import type { Settings } from "../../../commands/shared/settings.js";
import { measured } from "../../../support/schemas.js";
import { called, grouped } from "../../../support/text.js";
import { auditAnswer } from "../../answers.js";
import { scopeSentences } from "../../findings.js";
import { figure, percent } from "../../format.js";
import { labelOf } from "../../notes.js";
import { searchHarder } from "../../tables/audit.js";
import type { Figure } from "../charts/figure.js";
import { rowsPanel } from "../charts/plots.js";
import { seriesAt } from "../charts/series.js";
import { type Html, heading, html, note, paragraph, table } from "../html.js";
import { definePart, extensions } from "../schema.js";
import { overviewSection } from "./overview.js";
import type { Block } from "./report.js";
import { caveat, type Flag, flagsOf, settingsSection, shapeOf } from "./settings.js";
import { GAIN, intervalsNote, KINDS, welfareSection } from "./welfare.js";
import { instanceSection, witnessSection } from "./witness.js";

const MOST_AGENTS = 12;

const schema = z
  .object({
    settings: auditSettingsSchema.safeExtend({ extensions }),
    summary: z.object({
      claim: z.object({ maxGain: measured, refuted: z.boolean() }).optional(),
      results: z.array(auditResultSchema).min(1),
    }),
  })
  .refine(
    ({ settings, summary }) =>
      summary.results.every(({ agents }) =>
        agents.every(({ agent }) => agent < settings.names.agents.length),
      ),
    { error: "has a result for an agent that it does not name" },
  );

export const auditReport = definePart(schema, ({ settings, summary: { claim, results } }) => {
  const flags: Flag[] = settings.hunt ? [["hunt"]] : [];
  if (settings.maxGain !== null) flags.push(["max-gain", settings.maxGain]);
  if (settings.coalition) flags.push(["coalition", settings.coalition]);
  const gamed = results.filter(({ exploitability: { full, online } }) => full.mean || online.mean);
  const isClear = results.some(({ verdict }) => verdict === "no-exploit-found");
  const outcome = claim?.refuted ? html`<span class="alarm">is refuted</span>` : "was not refuted";
  const stated = html`The claim that no agent gains more than ${claim?.maxGain ?? "∞"} ${outcome}.`;
  return {
    title: `Audit of ${settings.scenario.name}`,
    subtitle: shapeOf(settings),
    finding: auditAnswer(settings, results),
    blocks: [
      ...overviewSection(settings, results),
      heading("Verdicts"),
      ...(claim ? [paragraph(stated)] : []),
      verdicts(settings, results),
      note(
        "A ratio is lying over truthful utility. The last four columns are means: the share of agents with a lie that pays, the gain that a brief search found by one kind of lie alone, and the utility that the other agents lose." +
          (settings.hunt ? " The largest gain and ratio include hunted instances; the means do not." : ""),
      ),
      caveat(settings),
      ...results.flatMap((result) =>
        scopeSentences(result).map((sentence) => note(`${labelOf(settings, result.mechanism)}. ${sentence}`)),
      ),
      ...(isClear ? [note(searchHarder(settings))] : []),
      ...welfareSection(settings, results),
      ...(gamed.length > 0 ? [heading("Who can gain"), byAgent(settings, gamed)] : []),
      ...witnesses(settings, results),
      settingsSection("audit", settings, [...flags, ...flagsOf(settings)]),
    ],
  };
});

function verdicts(settings: Settings, results: AuditResult[]): Html {
  const head = ["Mechanism", "Verdict", "Trials", "Largest gain", "Largest ratio", "A lie pays for"];
  const rows = results.map(({ mechanism, verdict, trials, worst, paysOff, ...means }) => [
    labelOf(settings, mechanism),
    verdict === "exploitable" ? html`<span class="alarm">exploitable</span>` : "no exploit found",
    grouped(trials),
    figure(worst.gain),
    worst.ratio === null ? "infinite" : figure(worst.ratio, 4),
    percent(paysOff.mean),
    ...[means.valuationsAlone, means.demandsAlone, means.costToOthers].map(({ mean }) => figure(mean)),
  ]);
  return table([...head, "Valuations alone", "Demands alone", "Others lose"], rows);
}

function byAgent(settings: Settings, results: AuditResult[]): Figure {
  const key = KINDS.map(([, title], index) => seriesAt(index, title));
  const spans = results.flatMap(({ agents }) =>
    strongest(agents).flatMap((each) => Object.values(each.exploitability)),
  );
  const panels = results.map(({ mechanism, agents }) =>
    rowsPanel(
      labelOf(settings, mechanism),
      { ...GAIN, spans },
      strongest(agents).map(({ agent, exploitability: { full, online } }) => ({
        label: called("agent", settings.names.agents[agent]),
        points: [full, online].map((value, kind) => ({ series: key[kind], value })),
      })),
    ),
  );
  const cut = results.some(({ agents }) => agents.length > MOST_AGENTS)
    ? ` Only the ${MOST_AGENTS} agents that gain most are shown; audit --json lists all that were searched.`
    : "";
  const caption = `Each agent's mean gain, over the episodes in which it was searched. ${intervalsNote(settings.scenario.episodes)}${cut}`;
  return { name: "agents", caption, key, panels };
}

function strongest(all: AuditResult["agents"]): AuditResult["agents"] {
  const agents = all.filter(({ ratio }) => ratio.full.n > 0);
  const gainOf = ({ exploitability }: AuditResult["agents"][number]): number =>
    exploitability.full.mean ?? -1;
  if (agents.length <= MOST_AGENTS) return agents;
  return agents.toSorted((a, b) => gainOf(b) - gainOf(a)).slice(0, MOST_AGENTS);
}

function witnesses(settings: Settings, results: AuditResult[]): Block[] {
  const blocks = results.flatMap(({ mechanism, witness }, index) => {
    if (!witness) return [];
    const episode = witness.episode.index;
    const isHunted = episode >= settings.scenario.episodes;
    const origin = isHunted ? "a hunted instance" : `episode ${episode}`;
    return [
      html`<h3>${labelOf(settings, mechanism)}, in ${origin}</h3>`,
      ...(isHunted ? instanceSection(witness) : []),
      ...witnessSection(`witness-${index + 1}`, witness),
    ];
  });
  return blocks.length > 0 ? [heading("Witnesses: truth beside lie"), ...blocks] : [];
}
