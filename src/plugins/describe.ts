import { z } from "zod";
import { defineTask, type Runner, resultOf, type Task } from "../runner/task.js";
import { RunError } from "../support/errors.js";
import type { AnyDefinition } from "./definition.js";
import type { Plugin } from "./load.js";

// Plug-in files run only in workers, where a hang or a crash can be caught. The command's own process needs just
// their names and traits, and asks a worker for those.

interface Description {
  type: "description";
  /** The definition without its functions, whose names are in `functions`. */
  traits: AnyDefinition;
  functions: string[];
  limits: Plugin["limits"];
}

export function describeTask(plugins: Plugin[]): Task {
  return defineTask(z.object({ task: z.literal("describe") }), async () =>
    plugins.map(({ definition, limits }): Description => {
      const fields = TRAITS.map((key) => [key, Reflect.get(definition, key)]);
      const functions = FUNCTIONS.filter((key) => Reflect.get(definition, key) !== undefined);
      return { type: "description", traits: Object.fromEntries(fields), functions, limits };
    }),
  );
}

const TRAITS = [
  "kind",
  "name",
  "label",
  "description",
  "tolerance",
  "knows",
  "settings",
  "limits",
  "isIncentive",
  "needsLimits",
];
const FUNCTIONS = ["create", "play", "learn", "piecewiseLinear"];

/** The plug-ins as `runner`'s worker has loaded them, without their code. */
export async function describePlugins(runner: Runner): Promise<Plugin[]> {
  const descriptions = await resultOf<Description>(runner, { task: "describe" }).finally(() =>
    runner.close(),
  );
  const absent = (): never => {
    throw new RunError("A plug-in file runs only in a worker.");
  };
  return descriptions.map(({ traits, functions, limits }) => ({
    definition: Object.assign(traits, Object.fromEntries(functions.map((key) => [key, absent]))),
    limits,
  }));
}
