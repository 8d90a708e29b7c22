import type { z } from "zod";
import { InputError } from "./errors.js";

export type Path = readonly PropertyKey[];

/** Names a place in the user's input, such as `demo.yaml:4: demands.uniform[0]`. */
export type Locate = (path: Path) => string;

export function pathText(path: Path): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "");
}

/** Names places in input that has no lines to point at, such as an object. */
export function within(origin: string): Locate {
  return (path) => (path.length > 0 ? `${origin}: ${pathText(path)}` : origin);
}

/** Parses `input`, or throws one message about its first fault. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  locate: Locate,
): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also leaves a required one missing, and is the more useful thing to hear.
  const issue = closest(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]);
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(schema, issue.path).join(", ");
    throw new InputError(
      `${locate([...issue.path, issue.keys[0]])} is not a known key. Remove it, or use one of: ${known}.`,
    );
  }
  throw new InputError(`${locate(issue.path)} ${faultOf(issue)}.`);
}

function faultOf({ code, input, message, path }: z.core.$ZodIssue): string {
  const wrongType = code === "invalid_type" || code === "invalid_union";
  if (wrongType && input === undefined) return "is missing; add it";
  if (wrongType && input === null && path.length > 0) return "has no value; give it one, or remove it";
  const fault = message.replace(/^(?=[A-Z])/, "is not usable. ");
  const isQuotedNumber = typeof input === "string" && /^-?\d[\d.,]*$/.test(input);
  return isQuotedNumber ? `${fault}. It is the text "${input}", and a number has no quotes or commas` : fault;
}

/** Of a union's alternatives, the one that the input got furthest into is the one that was meant. */
function closest(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  const progress = ({ path, code }: z.core.$ZodIssue): number =>
    path.length + (["invalid_type", "invalid_value", "invalid_union"].includes(code) ? 0 : 1.5);
  const [best] = issue.errors
    .flat()
    .map(closest)
    .sort((a, b) => progress(b) - progress(a));
  return best && progress(best) > 0 ? { ...best, path: [...issue.path, ...best.path] } : issue;
}

function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  const definition = (schema as z.core.$ZodTypes)._zod.def;
  switch (definition.type) {
    case "optional":
      return keysAt(definition.innerType, path);
    case "union":
      return definition.options.flatMap((option) => keysAt(option, path));
    case "array":
      return keysAt(definition.element, path.slice(1));
    case "object": {
      if (path.length === 0) return Object.keys(definition.shape);
      const inner = definition.shape[String(path[0])];
      return inner ? keysAt(inner, path.slice(1)) : [];
    }
    default:
      return [];
  }
}
