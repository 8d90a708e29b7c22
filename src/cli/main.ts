#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError, messageOf } from "../market/errors.js";
import { plainLines } from "../ui/plain.js";
import { EXIT, Interrupted } from "./exit.js";
import { createProgram } from "./program.js";

// A reader that has seen enough, such as `head`, is no error. Nor is losing the progress messages.
process.stderr.on("error", () => {});
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit();
  process.stderr.write(`error: The results cannot be written: ${error.message}.\n`);
  process.exit(EXIT.badInput);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = statusOf(error);
}
// A plug-in's timer must not keep the command alive.
process.stdout.write("", () => setTimeout(() => process.exit(), 1000).unref());

function statusOf(error: unknown): number {
  // Commander has already said what it has to say.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Interrupted) return EXIT.interrupted;
  process.stderr.write(`error: ${plainLines(messageOf(error))}\n`);
  return error instanceof InputError ? EXIT.badInput : EXIT.broken;
}
