import { times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { ROUNDING, tidy } from "../../support/tolerances.js";

export const PARAMETERS = ["alpha", "supply", "rounds", "agents", "lambda", "capacity"];

/** The parameter of a sweep, and the values that it takes. */
export interface Vary {
  /** One of `PARAMETERS`, or a setting of a mechanism. */
  name: string;
  values: number[];
}

const MOST_VALUES = 200;
const EXAMPLE = "such as alpha=0.2:1.6:0.2";

/** Reads NAME=FROM:TO:STEP. TO is included if a whole number of steps reaches it. */
export function parseVary(text: string): Vary {
  const [, name, ...ends] = /^([^=]*)=([^:]+):([^:]+):([^:]+)$/.exec(text.replace(/\s/g, "")) ?? [];
  const [from, to, step] = ends.map(Number);
  if (![from, to, step].every(Number.isFinite))
    throw new InputError(`--vary "${text}" cannot be read. Write NAME=FROM:TO:STEP, ${EXAMPLE}.`);
  if (step <= 0 || to < from)
    throw new InputError(`--vary "${text}" does not go up. Give FROM ≤ TO and a STEP above 0, ${EXAMPLE}.`);
  const count = Math.min(Math.floor((to - from) / step + ROUNDING) + 1, MOST_VALUES + 1);
  const values = times(count, (k) => tidy(from + k * step));
  return checkVary({ name, values });
}

export function checkVary({ name, values }: Vary): Vary {
  if (!(values?.length > 0 && values.length <= MOST_VALUES))
    throw new InputError(`A sweep takes from 1 to ${MOST_VALUES} values of ${name}. Change the step.`);
  const isCount = name === "rounds" || name === "agents";
  for (const [index, value] of values.entries()) {
    if (
      !(isCount
        ? Number.isInteger(value) && value >= 1
        : Number.isFinite(value) && (value >= 0 || !PARAMETERS.includes(name)))
    ) {
      const remedy = isCount ? "whole numbers, 1 or more" : "numbers, 0 or more";
      throw new InputError(`${name} cannot be ${value}. Give ${remedy}.`);
    }
    if (value <= values[index - 1])
      throw new InputError(`${name} goes from ${values[index - 1]} to ${value}. Give rising values.`);
  }
  return { name, values };
}
