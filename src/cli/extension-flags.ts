import { type Command, InvalidArgumentError } from "commander";
import type { Extensions } from "../plugins/extensions.js";
import { collect, positiveNumber } from "./values.js";

export interface ExtensionFlags {
  plugin?: string[];
  external?: Record<string, string>;
  timeout?: number;
  model?: string;
}

export function withExtensionFlags(command: Command): Command {
  return withExternalFlags(
    command
      .optionsGroup("Your own mechanisms and strategies:")
      .option("--plugin <file>", "a TypeScript or JavaScript module of them (repeatable)", collect)
      .option("--model <file>", "an ONNX file for exs-net to run"),
  );
}

export function withExternalFlags(command: Command): Command {
  return command
    .option(
      "--external <name=command>",
      "a mechanism in another language; NAME() for a whole one (repeatable)",
      external,
    )
    .option("--timeout <seconds>", "how long one of yours may take to answer (default: 10)", positiveNumber);
}

export function extensionsOf({ plugin, external, timeout, model }: ExtensionFlags): Extensions {
  return { plugins: plugin, externals: external, timeout, model };
}

function external(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, command] = text.match(/^([^=\s(]+(?:\([^)]*\))?)=(.*\S.*)$/s) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as mine="python3 mechanism.py".');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice. Rename one.`);
  return { ...earlier, [name]: command };
}
