import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { columnSums, mean, sumOverRounds, times, zeros } from "../../market/arrays.js";
import { InputError, messageOf } from "../../market/errors.js";
import type { Episode, Forecast, Matrix } from "../../market/types.js";
import type { Population } from "../scenario.js";
import type { ParsedScenario } from "../schema.js";
import { liesAround } from "../shapes.js";
import type { Locate } from "../validate.js";
import type { TraceOptions } from "./options.js";

/** Episodes cut from a clean CSV file with one row per round and agent. */
export async function tracePopulation(
  _document: ParsedScenario,
  trace: TraceOptions,
  folder: string,
  locate: Locate,
): Promise<Population> {
  const text = await readFile(resolve(folder, trace.file), "utf8").catch((error: unknown) => {
    throw new InputError(
      `${locate(["trace", "file"])} cannot be read (${messageOf(error)}). Check the path.`,
    );
  });
  const [header, ...rows]: string[][] = parse(text);
  const column = (name: string | undefined, flag: string): number => {
    if (name && header.includes(name)) return header.indexOf(name);
    throw new InputError(`${trace.file}: give --${flag} one of the columns ${header.join(", ")}.`);
  };
  const [round, agent] = [column(trace.round, "round"), column(trace.agent, "agent")];
  const resources = [trace.quantity ?? ""].flat();
  const quantities = resources.map((name) => column(name, "quantity"));
  const distinct = (index: number): string[] => [...new Set(rows.map((row) => row[index]))].sort();
  const [labels, agents] = [distinct(round), distinct(agent)];
  const demands = labels.map(() => zeros(agents.length, resources.length));
  for (const row of rows) {
    const cells = demands[labels.indexOf(row[round])][agents.indexOf(row[agent])];
    for (const [m, index] of quantities.entries()) cells[m] += Number(row[index]);
  }
  const rounds = trace.window ?? demands.length;
  const windows = times(Math.floor(demands.length / rounds), (k) =>
    demands.slice(k * rounds, (k + 1) * rounds),
  );
  const budget = columnSums(sumOverRounds(windows.flat())).map(
    (all) => ((trace.supply ?? 0.7) * all) / windows.length,
  );
  const valuations = agents.map(() => budget.map((total) => 1 / total));
  const episodes = windows.map(
    (window, index): Episode => ({
      index,
      instance: { budget, valuations, demands: window },
      forecast: index > 0 ? forecastFrom(windows[index - 1]) : null,
      expectedValuations: valuations,
    }),
  );
  const lies = liesAround(episodes.map(({ instance }) => instance));
  return { names: { agents, resources }, rounds, source: { kind: "listed", episodes }, lies, notes: [] };
}

/** Each agent's mean and standard deviation over the rounds of a window. */
function forecastFrom(window: Matrix[]): Forecast {
  const over = (cell: (round: Matrix, i: number, m: number) => number): Matrix =>
    window[0].map((row, i) => row.map((_, m) => mean(window.map((round) => cell(round, i, m)))));
  const average = over((round, i, m) => round[i][m]);
  const variance = over((round, i, m) => (round[i][m] - average[i][m]) ** 2);
  return { mean: average, std: variance.map((row) => row.map(Math.sqrt)) };
}
