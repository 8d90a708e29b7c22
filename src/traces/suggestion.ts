import { InputError } from "../support/errors.js";
import { commandOn, flagWords, withFlags } from "../support/shell.js";
import { listed } from "../support/text.js";
import { isFilled } from "./cells/cell.js";
import { type Guess, guessColumns, type Lack } from "./columns/guess.js";
import { readDemand } from "./demand/demand.js";
import { ColumnError, OptionError } from "./table/errors.js";
import type { TraceOptions } from "./table/options.js";
import type { TraceTable } from "./table/table.js";

type ReadTable = (options: TraceOptions) => Promise<TraceTable>;

const LACKS: Record<Lack, string> = {
  header: "Its first row seems to be data. Add a header that names the columns, or name them with --columns.",
  time:
    "No column seems to hold a time, and a trace needs one. Without times, write a scenario that generates " +
    "demands: see docs/scenarios.md.",
  agents:
    "No column seems to say who asked, and a trace needs that, or a column of quantities for each agent.",
  quantities: "No column seems to hold amounts, and a trace needs one.",
};

/** Words the error for unclear columns. It lists them, and suggests a command only if that has just read the file. */
export async function withSuggestion(
  fault: string,
  options: TraceOptions,
  read: ReadTable,
): Promise<InputError> {
  const table = await read(options);
  const names = table.columns
    .filter(({ named, cells }) => named || cells.some(isFilled))
    .map(({ name }) => name);
  const opening = `${table.name} ${fault}. Its columns are: ${listed(names)}.`;
  try {
    const guess = guessColumns(table);
    // Rounds across the top are looked for only without --round.
    if (guess === "time" && options.round !== undefined)
      return await withSuggestion(fault, { ...options, round: undefined }, read);
    if (typeof guess === "string") return new InputError(`${opening} ${LACKS[guess]}`);
    if (guess.quantity !== undefined)
      return new InputError(`${opening} ${await tryCommand(withGuess(options, guess, table), read)}`);
    const known = withFlags("Give", flagWords({ round: guess.round, agent: guess.agent }));
    return new InputError(
      `${opening} Some look like running totals, which are not demands. ${known}, and list the demands in --quantity.`,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new InputError(`${opening} Also, ${error.message}`);
  }
}

/** Adds the guess to the options. A guess that equals the format's default needs no flag. */
function withGuess(options: TraceOptions, guess: Guess, { defaults }: TraceTable): TraceOptions {
  const flags = Object.entries(guess).map(([key, value]) => [
    key,
    value === defaults[key as keyof Guess] && options[key as keyof Guess] === undefined ? undefined : value,
  ]);
  return { ...options, ...Object.fromEntries(flags) };
}

async function tryCommand(options: TraceOptions, read: ReadTable): Promise<string> {
  const { file, round, agent, resource, quantity, units: _, ...others } = options;
  const columns = flagWords({ round, agent, resource, quantity });
  const likely = `${withFlags("The likeliest choice is", columns)}, but with it`;
  try {
    const { demands } = readDemand(await read(options));
    const played = demands.slice(0, demands.length - (demands.length % (options.window ?? 1)));
    if (!played.some((matrix) => matrix.flat().some((amount) => amount > 0)))
      return `${likely} there is no demand to play.`;
    return `Try, correcting any wrong guess:\n  ${commandOn("run", file, [...columns, ...flagWords(others)])}`;
  } catch (error) {
    if (
      error instanceof OptionError &&
      Object.keys(error.remedy).some((key) => options[key as keyof TraceOptions] === undefined)
    )
      return `${error.message} ${await tryCommand({ ...options, ...error.remedy }, read)}`;
    if (!(error instanceof InputError)) throw error;
    return error instanceof ColumnError
      ? `${likely} the file ${error.message}.`
      : `${likely} ${error.message}`;
  }
}
