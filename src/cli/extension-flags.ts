import type { Command } from "commander";
import type { Extensions } from "../arena/container.js";
import { collect } from "./values.js";

export interface ExtensionFlags {
  plugin?: string[];
  model?: string;
}

export function withExtensionFlags(command: Command): Command {
  return command
    .optionsGroup("Your own mechanisms and strategies:")
    .option("--plugin <file>", "a TypeScript or JavaScript module of them (repeatable)", collect)
    .option("--model <file>", "an ONNX file for exs-net to run");
}

export function extensionsOf({ plugin, model }: ExtensionFlags): Extensions {
  return { plugins: plugin, model };
}
