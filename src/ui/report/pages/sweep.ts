import { z } from "zod";
import { sweepResultSchema, sweepSettingsSchema } from "../../../commands/sweep/job.js";
import { grouped } from "../../../support/text.js";
import { sweepAnswer } from "../../answers.js";
import { figure, withInterval } from "../../format.js";
import { measureColumns } from "../../measures.js";
import { labelOf, trustNote } from "../../notes.js";
import { largestGainText, lowestVersusQuota } from "../../overview.js";
import { isEven } from "../charts/curves.js";
import type { Figure } from "../charts/figure.js";
import { seriesAt } from "../charts/series.js";
import { type Html, heading, note, paragraph, table } from "../html.js";
import { definePart, extensions } from "../schema.js";
import { caveat, type Flag, flagsOf, seatsNote, settingsSection, shapeOf } from "./settings.js";
import { trendsOf } from "./trends.js";
import { EFFICIENCY, GAIN, intervalsNote, KINDS, NO_FIGURE, welfareFor } from "./welfare.js";

const schema = z.object({
  settings: sweepSettingsSchema.safeExtend({ extensions }),
  summary: z.object({ results: z.array(sweepResultSchema).min(1) }),
});

type Sweep = z.output<typeof schema>;
type Result = Sweep["summary"]["results"][number];

export const sweepReport = definePart(schema, (sweep) => {
  const { settings } = sweep;
  const { name, values } = settings.vary;
  const reshapes = name === "agents" || name === "rounds";
  const first = `These settings are those at ${name} = ${values[0]}. The table gives the agents searched at each value.`;
  return {
    title: `Sweep of ${settings.scenario.name} over ${name}`,
    subtitle: `${reshapes ? "At first: " : ""}${shapeOf(settings)}`,
    finding: sweepAnswer(settings, sweep.summary.results),
    blocks: [
      ...seatsNote(settings),
      heading("Curves"),
      curves(sweep),
      caveat(settings, reshapes && settings.search.effort !== "none" ? first : ""),
      ...settings.notes.map(paragraph),
      heading("The numbers"),
      numbers(sweep, reshapes),
      note(`Means over episodes, with 95% intervals in brackets. ${NO_FIGURE}`),
      ...trustNote(sweep.summary.results).map(note),
      settingsSection("sweep", { ...settings, notes: [] }, sweepFlags(sweep), [
        [`Values of ${name}`, values.join(", ")],
      ]),
    ],
  };
});

function curves({ settings, summary: { results } }: Sweep): Figure {
  const series = new Map(settings.mechanisms.map(({ name, label }, index) => [name, seriesAt(index, label)]));
  const trend = trendsOf(series, results, settings.vary, settings.variesSetting);
  const welfare = welfareFor(results);
  const panels = [
    trend("Welfare", welfare.measure, welfare.of),
    trend("Efficiency", EFFICIENCY, ({ efficiency }) => efficiency),
  ];
  for (const [kind, title] of settings.search.effort === "none" ? [] : KINDS)
    panels.push(trend(title, GAIN, ({ exploitability }) => exploitability?.[kind]));
  const caption = `${intervalsNote(settings.scenario.episodes, "Bands")}${welfare.remark}`;
  return { name: "curves", caption, key: [...series.values()], panels };
}

function numbers({ settings, summary: { results } }: Sweep, reshapes: boolean): Html {
  const searches = settings.search.effort !== "none";
  const exploits = ({ exploitability, searched }: Result): string[] => [
    ...KINDS.map(([kind]) => (exploitability ? withInterval(exploitability[kind]) : figure(null))),
    ...(reshapes ? [grouped(searched)] : []),
  ];
  const columns = measureColumns(settings, results, "hindsightNsw", "waste");
  const rows = results.map((result) => [
    labelOf(settings, result.mechanism),
    result.value,
    ...columns.map(({ cell }) => cell(result)),
    ...(settings.market ? [lowestVersusQuota(result), ...(searches ? [largestGainText(result)] : [])] : []),
    ...(searches ? exploits(result) : []),
  ]);
  const head = ["Mechanism", settings.vary.name, ...columns.map(({ long }) => long)];
  if (settings.market) head.push("Least vs quota", ...(searches ? ["Largest gain"] : []));
  if (searches) head.push(...KINDS.map(([, title]) => title), ...(reshapes ? ["Agents searched"] : []));
  return table(head, rows);
}

/** A count that differs between values was not given by a flag, so none is shown for it. */
function sweepFlags({ settings, summary: { results } }: Sweep): Flag[] {
  const { name, values } = settings.vary;
  const step = values.length > 1 ? Number((values[1] - values[0]).toPrecision(10)) : 1;
  const range = isEven(values) ? `${values[0]}:${values.at(-1)}:${step}` : "FROM:TO:STEP";
  const flags = flagsOf(settings).filter(([flag]) => flag !== "sample");
  const most = Math.max(...new Set(results.map(({ searched }) => searched)));
  const agentsAt = ({ value }: Result): number => (name === "agents" ? value : settings.scenario.agents);
  const isSampled =
    results.some((result) => most > 0 && most < agentsAt(result)) &&
    results.every((result) => result.searched === Math.min(most, agentsAt(result)));
  if (isSampled) flags.push(["sample", most]);
  const isSteady =
    name !== "rounds" || results.every(({ efficiency }) => efficiency.n === settings.scenario.episodes);
  return [["vary", `${name}=${range}`], ...flags.filter(([flag]) => isSteady || flag !== "episodes")];
}
