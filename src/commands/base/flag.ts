// Flags as data. The key `maxGain` of a table is the flag `--max-gain`, and `cli/program.ts` hands them to the parser.

import { InputError } from "../../support/errors.js";

export interface Flag<Value = unknown> {
  /** What help calls its value. A flag without one is a switch. */
  placeholder?: string;
  help: string;
  /** It throws an `InputError` that says what to give instead. `earlier` is the value so far of a repeated flag. */
  parse?(text: string, earlier: Value): Value;
  choices?: readonly string[];
  default?: Value;
  isRequired?: boolean;
  /** The heading that help lists it under. */
  group?: string;
}

export type FlagTable = Record<string, Flag>;

export type FlagValues<Table> = {
  [Name in keyof Table]: Table[Name] extends Flag<infer Value> ? Value : never;
};

export function toggle(help: string): Flag<boolean | undefined> {
  return { help };
}

export function valued<Value = string>(
  placeholder: string,
  help: string,
  parse?: (text: string, earlier?: Value) => Value,
): Flag<NoInfer<Value> | undefined> {
  return { placeholder, help, parse };
}

export function oneOf<const Choice extends string>(
  placeholder: string,
  help: string,
  choices: readonly Choice[],
): Flag<Choice | undefined> {
  return { placeholder, help, choices };
}

/** A flag that always has a value: the user must give it, unless it has a default. */
export function required<Value>(flag: Flag<Value | undefined>, byDefault?: Value): Flag<Value> {
  return { ...flag, default: byDefault, isRequired: byDefault === undefined } as Flag<Value>;
}

export function inGroup<Table extends FlagTable>(group: string, flags: Table): Table {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }])) as Table;
}

function numberParser(accepts: (value: number) => boolean, remedy: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InputError(remedy);
  };
}

export const integer = numberParser(Number.isSafeInteger, "Give a whole number.");
export const positiveInteger = numberParser(
  (n) => Number.isSafeInteger(n) && n > 0,
  "Give a whole number, 1 or more.",
);
export const positiveNumber = numberParser((n) => n > 0, "Give a number above 0.");
export const nonNegativeNumber = numberParser((n) => n >= 0, "Give a number, 0 or more.");

/** For a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
