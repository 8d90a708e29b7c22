import { basename, isAbsolute, join } from "node:path";
import type { Episode, Forecast, Terms } from "../../market/types.js";
import { columnSums, type Matrix, mean, sum, sumOverRounds, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { isRecord } from "../../support/json.js";
import { LIMITS } from "../../support/limits.js";
import { counted, foldName, grouped, listed } from "../../support/text.js";
import type { Locate } from "../../support/validate.js";
import { convertUnits } from "../../traces/demand/byte-units.js";
import { readTrace } from "../../traces/read.js";
import type { TraceOptions } from "../../traces/table/options.js";
import { countRows, type TraceTable } from "../../traces/table/table.js";
import { type EpisodeSet, IGNORES_WAITING } from "../scenario.js";
import type { ParsedScenario } from "../schema.js";
import { liesAround, refuseKeys, statedForecast } from "../shapes.js";
import { entitlementsOf, isDrawn, type MarketFrame, valuationsOf } from "../stated.js";
import { type Explained, perResource, suppliesFor } from "./trace-supply.js";

const ONE_ROUND =
  "Warning: an episode has one round, which cannot test a rule that remembers past use. Make the rounds shorter with --group hour, or give a longer log.";

/** Cuts a trace into episodes, one for each whole window. */
export async function cutTrace(
  document: ParsedScenario,
  trace: TraceOptions,
  folder: string,
  locate: Locate,
): Promise<EpisodeSet> {
  refuseKeys(document, ["agents", "resources"], "the trace names them", locate);
  refuseKeys(document, ["rounds"], "a trace's `window` sets the rounds of an episode", locate);
  const file = isAbsolute(trace.file) ? trace.file : join(folder, trace.file);
  const place = `${locate(["trace", "file"])} (${file})`;
  const bytes = await readBytes(
    file,
    locate([]) === trace.file ? file : place,
    LIMITS.traceBytes,
    "Cut the file.",
  );
  const { table, names, demands, roundName, isJobLog } = await readTrace(bytes, file, trace);
  convertUnits(table, names.resources, demands);

  const rounds = trace.window ?? demands.length;
  if (rounds > demands.length) {
    throw new InputError(
      `${table.name} has ${counted(demands.length, "round")}, fewer than the window of ${grouped(rounds)}. ` +
        `Give a --window of at most ${demands.length}.`,
    );
  }
  const windows = times(Math.floor(demands.length / rounds), (k) =>
    demands.slice(k * rounds, (k + 1) * rounds),
  );
  const played = windows.length * rounds;
  const average = totalsOf(demands.slice(0, played)).map((total) => total / windows.length);
  if (average.every((amount) => amount === 0))
    throw new InputError(
      `${table.name} has no demand in the rounds to be played. Check --quantity and --window.`,
    );

  const shape = { agents: names.agents.length, resources: names.resources.length, rounds };
  const frame = { names, shape, locate };
  const renewing = trace.renewing ?? (isJobLog && document.budget === undefined);
  const [supplyIn, supplyNote] = suppliesFor(
    document,
    { ...trace, renewing },
    average,
    demands.length,
    frame,
  );
  const supplies = windows.map((_, index) => supplyIn(index));
  const entitlements = entitlementsOf(
    isJobLog ? withoutIdleWeights(document, table, names.agents) : document,
    frame,
  );
  const [valuations, valuationNote] = valuationsFor(document, supplies, frame);
  const [forecasts, forecastNote] = forecastsFor(document, windows, frame);
  const typical = document.valuations
    ? columnSums(valuations).map((total) => total / shape.agents)
    : valuations[0];
  const expectedValuations = names.agents.map(() => typical);
  const episodes = windows.map(
    (window, index): Episode => ({
      index,
      instance: { ...supplies[index], ...entitlements, valuations, demands: window },
      forecast: forecasts[index],
      expectedValuations,
    }),
  );

  const totals = totalsOf(demands);
  const span = `${roundName(0)} to ${roundName(demands.length - 1)}${table.options.group ? `, by ${table.options.group}` : ""}`;
  const leftOut = `; left out a short last window of ${counted(demands.length - played, "round")}`;
  const notes = [
    `Read ${counted(countRows(table.lines), isJobLog || table.format ? "job" : "row")} of ${basename(table.name)}: ${counted(shape.agents, "agent")}, ` +
      `${counted(shape.resources, "resource")}, ${counted(demands.length, "round")} (${span}).`,
    ...table.notes,
    `Agents: ${listed(names.agents, 5)}.`,
    `Total demand: ${perResource(totals, frame)}${totals.length > 1 ? ` (${grouped(sum(totals))} in all)` : ""}.`,
    `Cut into ${counted(windows.length, "episode")} of ${counted(rounds, "round")}${played < demands.length ? leftOut : ""}.`,
    supplyNote,
    valuationNote,
    ...(supplies[0].capacity ? [] : [forecastNote]),
    ...(isJobLog && rounds === 1 ? [ONE_ROUND] : []),
    ...(isJobLog ? [IGNORES_WAITING] : []),
  ];
  const lies = liesAround(episodes.map(({ instance }) => instance));
  return { names, rounds, source: { kind: "listed", episodes }, lies, notes };
}

/** A site's shares list every account, also those with no job in the log. If none has a job, the names are wrong. */
function withoutIdleWeights(
  document: ParsedScenario,
  { notes }: TraceTable,
  agents: string[],
): ParsedScenario {
  if (!isRecord(document.weights)) return document;
  const known = new Set(agents.map(foldName));
  const entries = Object.entries(document.weights);
  const idle = entries.map(([name]) => name).filter((name) => !known.has(foldName(name)));
  if (idle.length === 0 || idle.length === entries.length) return document;
  notes.push(
    `Left out the weights of ${listed(idle, 5)}, with no job in the log. Check the spelling if you expected some.`,
  );
  return { ...document, weights: Object.fromEntries(entries.filter(([name]) => !idle.includes(name))) };
}

function totalsOf(demands: Matrix[]): number[] {
  return columnSums(sumOverRounds(demands));
}

function valuationsFor(
  { valuations }: ParsedScenario,
  supplies: Terms[],
  frame: MarketFrame,
): Explained<Matrix> {
  const [{ capacity }] = supplies;
  // A capacity by round can differ between windows.
  const budget = capacity
    ? columnSums(supplies.map(({ budget }) => budget)).map(
        (total) => total / supplies.length / capacity.length,
      )
    : supplies[0].budget;
  // With one resource there is nothing to weigh it against, so utility can be counted in the trace's own unit.
  const isCounted = capacity && budget.length === 1;
  // A resource with no budget is worth 0. Nobody can get any of it, and any other value would depend on its unit.
  const even = budget.map((total) => (isCounted ? 1 : total > 0 ? 1 / total : 0));
  const assumed = frame.names.agents.map(() => even);
  const idle = frame.names.resources.filter((_, m) => budget[m] === 0);
  const whole = capacity ? "round's capacity" : "budget";
  const rule = isCounted
    ? "a unit for a round is worth 1"
    : `a whole ${whole} of each resource is worth 1${idle.length > 0 ? `, except ${listed(idle, 5)}, with no budget` : ""}`;
  if (valuations === undefined) return [assumed, `Valuations (assumed): to every agent, ${rule}.`];
  if (isDrawn(valuations))
    throw new InputError(
      `${frame.locate(["valuations"])} cannot be drawn for a trace. Give them by name, or remove them.`,
    );
  const stated = valuationsOf(valuations, frame, assumed);
  const others = stated.filter((row) => row === even).length;
  return [
    stated,
    `Valuations: as given${others > 0 ? `; to the ${counted(others, "agent")} not named, ${rule} (assumed)` : ""}.`,
  ];
}

function forecastsFor(
  document: ParsedScenario,
  windows: Matrix[][],
  { shape, locate }: MarketFrame,
): Explained<(Forecast | null)[]> {
  if (document.forecast !== undefined) {
    const stated = statedForecast(document, shape, locate);
    return [windows.map(() => stated), `Forecast: ${stated ? "" : "none, "}as given.`];
  }
  const note =
    windows.length > 1
      ? "Forecast (assumed): each agent's mean and standard deviation over the window before; none for the first."
      : "Forecast: none, since no window comes before the only one. A shorter --window gives one.";
  return [windows.map((_, index) => (index > 0 ? forecastFrom(windows[index - 1]) : null)), note];
}

/** Each agent's mean and standard deviation over the rounds of a window. */
function forecastFrom(window: Matrix[]): Forecast {
  const over = (cell: (round: Matrix, i: number, m: number) => number): Matrix =>
    window[0].map((row, i) => row.map((_, m) => mean(window.map((round) => cell(round, i, m)))));
  const average = over((round, i, m) => round[i][m]);
  const variance = over((round, i, m) => (round[i][m] - average[i][m]) ** 2);
  return { mean: average, std: variance.map((row) => row.map(Math.sqrt)) };
}
