import type { Definition } from "./definition.js";
import { guardOneShot, guardSequential } from "./guard-mechanism.js";
import { guardStrategy } from "./guard-strategy.js";
import { guardWholeMechanism } from "./guard-whole.js";
import type { Plugin } from "./load.js";
import { Supervisor } from "./supervisor.js";

/** The same definition, but handed only copies, timed, and with every answer checked. */
export function guard({ definition, limits }: Plugin): Definition {
  const supervisor = new Supervisor(definition.name, limits);
  if (definition.kind === "one-shot") return guardOneShot(definition, supervisor);
  if (definition.kind === "sequential") return guardSequential(definition, supervisor);
  if (definition.kind === "mechanism") return guardWholeMechanism(definition, supervisor);
  return guardStrategy(definition, supervisor);
}
