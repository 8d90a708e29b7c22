import type { Strategy } from "../agents/define.js";
import type { OneShot, Sequential, WholeMechanism } from "../mechanisms/define.js";
import type { QueueDefinition } from "../queue/model/define.js";
import { InputError } from "../support/errors.js";

/** A mechanism or a strategy, as one of the `define` functions returns it. */
export type Definition = OneShot | Sequential | WholeMechanism | Strategy;

/** Those, or a scheduler or an attack for `queue`. */
export type AnyDefinition = Definition | QueueDefinition;

const KINDS: unknown[] = [
  "one-shot",
  "sequential",
  "mechanism",
  "strategy",
  "scheduler",
  "attack",
] satisfies AnyDefinition["kind"][];

export const DEFINERS =
  "defineOneShot, defineSequential, defineMechanism, defineStrategy, defineScheduler or defineAttack";

/** A name has to be usable in `sequential:one-shot`, on a command line and in a table. */
const NAME = /^[A-Za-z0-9][\w.-]{0,39}$/;

export function isForQueue(definition: AnyDefinition): definition is QueueDefinition {
  return definition.kind === "scheduler" || definition.kind === "attack";
}

export function isDefinition(value: unknown): value is AnyDefinition {
  return KINDS.includes((value as AnyDefinition | undefined)?.kind);
}

/** Plug-ins are run with no type check, so what the types promise is checked here. */
export function validateDefinition(definition: AnyDefinition, origin: string): AnyDefinition {
  // A mechanism from the first release has no settings.
  const whole =
    isDefinition(definition) && !isForQueue(definition)
      ? { ...definition, settings: definition.settings ?? {} }
      : definition;
  const flaw = flawOf(whole);
  if (flaw) throw new InputError(`${origin}: ${flaw}.`);
  return whole;
}

function flawOf(definition: AnyDefinition): string | undefined {
  if (!isDefinition(definition)) return `give a file's path, or what ${DEFINERS} returns`;
  const { kind, name } = definition;
  if (typeof name !== "string") return `a ${kind} has no name. Give one as the first argument`;
  if (!NAME.test(name))
    return `"${name}" cannot be a name. Use up to 40 letters, digits and - _ . and start with a letter or digit`;
  const unmet = needsOf(definition).find(([isMet]) => !isMet);
  return unmet && `the ${kind} "${name}" needs ${unmet[1]}`;
}

type Need = [isMet: boolean, what: string];

function needsOf(definition: AnyDefinition): Need[] {
  const described: Need = [typeof definition.description === "string", "text as its description"];
  if (isForQueue(definition)) {
    const label = definition.kind === "attack" ? definition.label : "";
    return [
      [typeof definition.create === "function", "a function as its second argument"],
      [typeof label === "string", "text as its label"],
      described,
    ];
  }
  if (definition.kind === "strategy") {
    const { play, learn, knows, settings } = definition;
    return [
      [typeof play === "function", "a play function"],
      [learn === undefined || typeof learn === "function", "learn to be a function, or left out"],
      [["own", "prior", "everything"].includes(knows), 'knows: "own", "prior" or "everything"'],
      [
        settings instanceof Object && Object.values(settings).every(Number.isFinite),
        "a number for each of its settings",
      ],
      described,
    ];
  }
  const tolerance = definition.kind === "sequential" ? 0 : definition.tolerance;
  return [
    [typeof definition.create === "function", "a function of the market as its second argument"],
    [typeof definition.label === "string", "text as its label"],
    [
      Object.values(definition.settings).every((value) => typeof value === "number" && !Number.isNaN(value)),
      "a number for each of its settings",
    ],
    [Number.isFinite(tolerance) && tolerance >= 0 && tolerance < 1, "a tolerance of 0 or more, and under 1"],
    described,
  ];
}
