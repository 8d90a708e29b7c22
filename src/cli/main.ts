#!/usr/bin/env node
import { InputError, messageOf } from "../support/errors.js";
import { limitHeapGrowth } from "../support/heap.js";
import { plainLines, withoutPasswords } from "../support/text.js";
import { EXIT, fail, guardStatus, setStatus, settle } from "./exit.js";

guardStatus();
limitHeapGrowth();
// A reader that has seen enough, such as `head`, is no error. Nor is losing the progress messages.
process.stderr.on("error", () => {});
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // The command goes on, since it may still have files to write.
  if (error.code !== "EPIPE") fail(`The results cannot be written: ${error.message}.`, EXIT.badInput);
});

// Packages are imported only under the guard, since one may be missing or damaged.
const { CommanderError } = await import("commander");
try {
  const { createProgram } = await import("./program.js");
  const program = await createProgram();
  await program.parseAsync();
} catch (error) {
  setStatus(statusOf(error));
}
process.once("beforeExit", end);
// A connection that is slow to close must not keep the command alive.
process.stdout.write("", () => setTimeout(end, 1000).unref());

function end(): void {
  settle();
  process.exit();
}

function statusOf(error: unknown): number {
  // Commander has already said what it has to say.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  process.stderr.write(`error: ${plainLines(withoutPasswords(messageOf(error)))}\n`);
  return error instanceof InputError ? EXIT.badInput : EXIT.broken;
}
