import type { Range } from "./arrays.js";
import { InputError, unknownName } from "./errors.js";
import { quoted } from "./text.js";

/** The numbers that tune a mechanism or a strategy, by name. */
export type Tuning = Record<string, number>;

export interface Tunable<Own extends Tuning = Tuning> {
  /** Defaults, which a scenario may change. */
  settings: Own;
  /** The values that settings may take. One that is left out may be any number. */
  limits?: { [Key in keyof Own]?: Range };
}

/** The defaults with `given` in their place. `owner` is such as "strategy greedy". */
export function applySettings(owner: string, { settings, limits }: Tunable, given: Tuning): Tuning {
  for (const [key, value] of Object.entries(given)) {
    const known = Object.keys(settings);
    if (known.length === 0) throw new InputError(`The ${owner} has no settings. Remove "${key}".`);
    if (!known.includes(key)) throw unknownName(`setting of ${owner}`, key, known);
    const [low, high] = limits?.[key] ?? [-Infinity, Infinity];
    if (value >= low && value <= high) continue;
    throw new InputError(
      `Setting ${key} of ${owner} is ${value}. Give ${high === Infinity ? `${low} or more` : `${low} to ${high}`}.`,
    );
  }
  return { ...settings, ...given };
}

/** Reads a name with optional settings, such as `karma(alpha=0.3)`. Without brackets, `settings` is undefined. */
export function parseTuned(text: string): { name: string; settings?: Tuning } {
  const [, name, list] = /^([^()]*)\(([^()]*)\)\s*$/.exec(text) ?? [];
  if (name === undefined) return { name: text };
  const pairs = list
    .split(",")
    .filter((pair) => pair.trim() !== "")
    .map((pair): [string, number] => {
      const [, key, value] = /^\s*([A-Za-z]\w*)\s*=\s*(\S+)\s*$/.exec(pair) ?? [];
      if (Number.isNaN(Number(value)))
        throw new InputError(
          `${quoted(pair)} in ${quoted(text)} is not a setting. Write NAME=NUMBER, as in karma(alpha=0.5).`,
        );
      return [key, Number(value)];
    });
  if (new Set(pairs.map(([key]) => key)).size < pairs.length)
    throw new InputError(`${quoted(text)} gives a setting twice. Remove one.`);
  return { name: name.trim(), settings: Object.fromEntries(pairs) };
}
