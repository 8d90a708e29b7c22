// What the documents of all commands on a scenario share.

import type { Seat } from "../../../scenario/scenario.js";
import type { Stat } from "../../../support/schemas.js";
import type { ShellFlags } from "../../../support/shell.js";
import { flagWords, withFlags } from "../../../support/shell.js";
import { called, counted, grouped, listed } from "../../../support/text.js";
import { type Blocks, code, note, pageOnly, paragraph, section, table } from "../../../ui/document.js";
import { exact } from "../../../ui/format.js";
import { type Series, seriesAt } from "../../../ui/series.js";
import type { UnfinishedWork } from "../../base/reporter.js";
import { liesAllowed, shapeOf, termsText } from "../notes.js";
import type { Settings } from "../settings.js";

/** `scope` takes the place of the episodes and their seed. */
export function subtitlesOf(settings: Settings, scope?: string): string[] {
  const { scenario, market } = settings;
  const sample = `${counted(scenario.episodes, "episode")} · seed ${scenario.seed}`;
  return [`${shapeOf(settings)} · ${scope ?? sample}`, ...(market ? [termsText(market)] : [])];
}

export function seatText({ name, settings }: Seat): string {
  const changes = Object.entries(settings).map(([key, value]) => `${key} ${value}`);
  return changes.length > 0 ? `${name} (${changes.join(", ")})` : name;
}

export function seatsNote({ seats }: Settings): Blocks {
  const seated = `Welfare is measured with these strategies seated: ${seats.map(seatText).join(", ")}. Any other agents are truthful.`;
  return seats.some(({ name }) => name !== "truthful") && paragraph(seated);
}

/** A series for each mechanism, by name, so that it looks the same in every chart. */
export function seriesByMechanism({ mechanisms }: Pick<Settings, "mechanisms">): Map<string, Series> {
  return new Map(mechanisms.map(({ name, label }, index) => [name, seriesAt(index, label)]));
}

export function mechanismsRow({ mechanisms }: Pick<Settings, "mechanisms">): string[] {
  return ["Mechanisms", mechanisms.map(({ name, label }) => `${label} is ${name}`).join("; ")];
}

/** The flags that every command on a scenario takes. */
function flagsOf({ scenario, mechanisms, seats, search, market }: Settings): ShellFlags {
  const { about = "both", direction } = search.lies;
  const isSampled = search.agents > 0 && search.agents < scenario.agents && !search.countsShort;
  return {
    mechanism: mechanisms.map(({ name }) => name),
    // A flag cannot carry a strategy's settings, and would replace the seats of the scenario, which can.
    strategy: seats.every((seat) => seatText(seat) === seat.name) && seats.map(({ name }) => name),
    episodes: scenario.episodes,
    seed: scenario.seed,
    effort: search.effort,
    utility: market?.utility,
    "lie-about": about !== (market?.capacity ? "demands" : "both") && about,
    "lie-direction": direction,
    search: search.method !== "adaptive" && search.method,
    sample: isSampled && search.agents,
  };
}

interface Invocation {
  command: string;
  extensions: string[];
  /** The command's own, and any that take the place of the usual ones. False leaves one out. */
  flags?: ShellFlags;
  /** Its own rows of the table of settings. */
  rows?: string[][];
}

/** The command that repeats the work, and all else that decided its result. */
export function repeatSection(
  settings: Settings,
  { command, extensions, flags, rows = [] }: Invocation,
): Blocks {
  const { scenario, names, seats, search, lambda, source, notes } = settings;
  const words = flagWords({ ...flagsOf(settings), ...flags });
  const ranges = names.resources.map((name, m) => {
    const [valuation, demand] = [search.lies.valuation[m], search.lies.demand[m]].map((range) =>
      range.map(exact).join(" to "),
    );
    return `${called("resource", name)}: valuations ${valuation}, demands ${demand}`;
  });
  const isLimited = search.lies.about ?? search.lies.direction;
  const searched = `${search.method}, up to ${grouped(search.trials)} trials, for ${counted(search.agents, "agent")} in each episode`;
  const several = (title: string, texts: string[]): string[][] =>
    texts.map((text, k) => [k === 0 ? title : "", text]);
  const all = [
    ["Scenario", scenario.name],
    ["Agents", listed(names.agents)],
    ["Resources", listed(names.resources)],
    mechanismsRow(settings),
    ...(seats.length > 0 ? [["Seats", `${seats.map(seatText).join(", ")}; any others are truthful`]] : []),
    ...rows,
    ["Caution, λ", String(lambda)],
    ["Search", search.agents === 0 ? "none" : searched],
    ...several("Lies allowed", isLimited ? [liesAllowed(settings).replace("Lies allowed: ", "")] : ranges),
    ...several("Notes", notes),
    ["Digest of the data", source],
  ];
  return pageOnly(
    section(
      "To repeat it",
      code(withFlags(`sama-arena ${command} SCENARIO`, [...words, ...extensions])),
      note(
        "SCENARIO is the file or bundled scenario named below. Add any flags that were used and are not shown, such as those of a trace, its capacity and weights. The same data give the same digest.",
      ),
      table([], all, { wordsFrom: 1 }),
    ),
  );
}

/** The results that have an episode, and how many each mechanism has. A sweep has a result for each of its `values`. */
export function episodesSoFar<Summary extends { results: { mechanism: string; efficiency: Stat }[] }>(
  { scenario, mechanisms }: Settings,
  summary: Summary,
  values?: number,
): UnfinishedWork<Summary> | undefined {
  const results = summary.results.filter(({ efficiency }) => efficiency.n > 0);
  if (results.length === 0) return undefined;
  const done = mechanisms.map(({ name, label }): [string, string] => {
    const counts = results.flatMap(({ mechanism, efficiency }) => (mechanism === name ? efficiency.n : []));
    const [fewest, most] = [counts.length < (values ?? 1) ? 0 : Math.min(...counts), Math.max(0, ...counts)];
    const range = `${fewest < most ? `${grouped(fewest)} to ` : ""}${grouped(most)}`;
    return [label, `${range} of ${counted(scenario.episodes, "episode")}${values ? " at each value" : ""}`];
  });
  return {
    summary: { ...summary, results },
    caveat:
      "Each figure is of the episodes done so far, and the rest may hold larger gains. Where the counts differ, mechanisms are not compared on the same episodes.",
    done,
  };
}
