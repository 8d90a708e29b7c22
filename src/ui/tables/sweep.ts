import type { SweepSettings, SweepSummary } from "../../commands/sweep/job.js";
import { counted } from "../../support/text.js";
import { withInterval } from "../format.js";
import { clip, PROSE_WIDTH, tabulateWithin, wrap } from "../layout.js";
import { measureColumns } from "../measures.js";
import { episodesOf, searchNote, trustNote } from "../notes.js";
import { largestGainText, lowestVersusQuota, WELFARE_NOTE } from "../overview.js";
import { sweepCharts } from "./sweep-charts.js";

export function sweepHeadline({ scenario, vary }: SweepSettings): string {
  const shape = (["agents", "resources", "rounds"] as const)
    .filter((axis) => axis !== vary.name)
    .map((axis) => counted(scenario[axis], axis.slice(0, -1)));
  return `${clip(scenario.name, 48)}  ${shape.join(" · ")}  seed ${scenario.seed}`;
}

/** Every value's figures, mechanism by mechanism. */
function sweepRows(settings: SweepSettings, { results }: SweepSummary): string[] {
  const columns = measureColumns(
    settings,
    results,
    "geometricMean",
    "waste",
    ...(settings.market ? (["efficiency"] as const) : []),
  );
  const rows = settings.mechanisms.flatMap(({ name, label }) =>
    results
      .filter((result) => result.mechanism === name)
      .map((result, index) => [
        index === 0 ? label : "",
        String(result.value),
        ...columns.map(({ cell }) => cell(result)),
        ...(settings.market ? [lowestVersusQuota(result)] : []),
        ...(result.exploitability
          ? [settings.market ? largestGainText(result) : withInterval(result.exploitability.full)]
          : []),
      ]),
  );
  const searched = settings.search.agents > 0 ? [settings.market ? "gain" : "exploitability"] : [];
  return tabulateWithin(PROSE_WIDTH, [
    [
      "mechanism",
      settings.vary.name,
      ...columns.map(({ short }) => short),
      ...(settings.market ? ["least vs quota"] : []),
      ...searched,
    ],
    ...rows,
  ]);
}

export function sweepTable(settings: SweepSettings, summary: SweepSummary): string[] {
  const { vary, results } = summary;
  const episodes = episodesOf(results);
  const agentsAt = (value: number): number => (vary.name === "agents" ? value : settings.scenario.agents);
  const sampled = results.find(({ value, searched }) => searched > 0 && searched < agentsAt(value));
  const everyone = { ...settings, search: { ...settings.search, agents: settings.scenario.agents } };
  const sampling = sampled
    ? ` From ${vary.name} = ${sampled.value} on, only a sample of the agents is searched.`
    : "";
  const isUniform = results.every(({ searched }) => searched === settings.search.agents);
  const search = isUniform && vary.name !== "agents" ? searchNote(settings) : searchNote(everyone) + sampling;
  const seats = settings.seats.map(({ name }) => name);
  const seated = seats.some((name) => name !== "truthful") ? ` Seats: ${seats.join(", ")}.` : "";
  return [
    sweepHeadline(settings),
    "",
    ...sweepCharts(summary, settings.mechanisms),
    "",
    ...sweepRows(settings, summary),
    "",
    ...wrap(
      `Means over ${episodes} at each value, with 95% intervals.${seated} ${WELFARE_NOTE} ${search}`,
      PROSE_WIDTH,
    ),
    ...trustNote(results),
  ];
}
