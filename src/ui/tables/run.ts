import type { RunSummary } from "../../experiments/run/job.js";
import type { RunResult } from "../../experiments/run/results.js";
import type { Settings } from "../../experiments/settings.js";
import type { Range } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { called, counted, grouped } from "../../support/text.js";
import { withInterval } from "../format.js";
import { clip, tabulateWithin, wrap } from "../layout.js";
import { measureColumns } from "../measures.js";

export const PROSE_WIDTH = 80;
const MOST_RANGES = 4;
const FEWEST_EPISODES = 20;
const FEWEST_NON_ZERO = 5;

export function headline({ scenario: { name, agents, resources, rounds, seed } }: Settings): string {
  const shape = [counted(agents, "agent"), counted(resources, "resource"), counted(rounds, "round")];
  return `${clip(name, 48)}  ${shape.join(" · ")}  seed ${seed}`;
}

export function labelOf({ mechanisms }: Settings, mechanism: string): string {
  return mechanisms.find(({ name }) => name === mechanism)?.label ?? mechanism;
}

export function liesAllowed({ search: { lies }, names }: Settings): string {
  const show = ([low, high]: Range): string =>
    `${Number(low.toPrecision(3))} to ${Number(high.toPrecision(3))}`;
  const ranges = (each: Range[]): string => {
    if (each.every((range) => show(range) === show(each[0]))) return show(each[0]);
    if (each.length > MOST_RANGES) return "in a range for each resource, which --json lists";
    return each
      .map((range, m) => `${show(range)} for ${called("resource", clip(names.resources[m], 32))}`)
      .join(", ");
  };
  return `Lies allowed: valuations ${ranges(lies.valuation)}; demands ${ranges(lies.demand)}.`;
}

/** What the search was allowed, without which its figures mean nothing. */
export function searchNote(settings: Settings): string {
  const { scenario, search } = settings;
  const { effort, method, trials, agents } = search;
  const allowed = liesAllowed(settings);
  if (effort === "none") return `No search for lies was made. ${allowed}`;
  const who =
    agents < scenario.agents
      ? `a sample of ${agents} of the ${grouped(scenario.agents)} agents`
      : "every agent";
  return `Exploitability is a lower bound: ${method} search, up to ${grouped(trials)} trials, for ${who} in each episode, with the others truthful. ${allowed}`;
}

/** After an interruption, some mechanisms may be an episode ahead of others. */
export function episodesOf(results: RunResult[]): string {
  const counts = results.map(({ efficiency }) => efficiency.n);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return `${fewest < most ? `${grouped(fewest)} to ` : ""}${counted(most, "episode")}`;
}

/** One line if some interval of these results cannot be trusted, or else none. */
export function trustNote(
  results: { nsw: Stat; exploitability?: Partial<Record<"full" | "online", Stat>>; truthfulRegret?: Stat }[],
): string[] {
  const stats = results
    .flatMap(({ nsw, exploitability, truthfulRegret }) => [
      nsw,
      exploitability?.full,
      exploitability?.online,
      truthfulRegret,
    ])
    .flatMap((stat) => (stat && stat.n > 1 ? stat : []));
  if (stats.some(({ n }) => n < FEWEST_EPISODES))
    return [`Too few episodes to trust the intervals: use ${FEWEST_EPISODES} or more.`];
  // Kish's effective count, (Σx)²/Σx², is at most the number of non-zero values, and less if a few outweigh the rest.
  const nonZero = (mean: number, { std, n }: Stat): number =>
    mean && n / (1 + (((std ?? 0) / mean) ** 2 * (n - 1)) / n);
  return stats.some((stat) => stat.mean !== null && Math.round(nonZero(stat.mean, stat)) < FEWEST_NON_ZERO)
    ? ["Too few non-zero episodes to trust every interval: a rare gain may be missed."]
    : [];
}

export function runTable(settings: Settings, { results }: RunSummary): string[] {
  const searched = settings.search.agents > 0;
  const columns = measureColumns();
  const rows = results.map((result) => [
    labelOf(settings, result.mechanism),
    ...columns.map(({ cell }) => cell(result)),
  ]);
  const exploits = results.map(({ mechanism, exploitability }) => [
    labelOf(settings, mechanism),
    ...(exploitability ? [withInterval(exploitability.full), withInterval(exploitability.online)] : []),
  ]);
  const seats = settings.seats.map(({ name }) => name);
  const seated = seats.some((name) => name !== "truthful")
    ? ` Seats: ${seats.join(", ")}; any others are truthful.`
    : "";
  const episodes = episodesOf(results);
  return [
    headline(settings),
    "",
    ...tabulateWithin(PROSE_WIDTH, [["mechanism", ...columns.map(({ short }) => short)], ...rows]),
    ...(searched
      ? ["", ...tabulateWithin(PROSE_WIDTH, [["exploitability", "full", "online"], ...exploits])]
      : []),
    "",
    ...wrap(`Means over ${episodes}, with 95% intervals.${seated} ${searchNote(settings)}`, PROSE_WIDTH),
    ...trustNote(results),
  ];
}
