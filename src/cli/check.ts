import type { Command } from "commander";
import { EXIT, setStatus } from "./exit.js";
import { type ExtensionFlags, extensionsOf, withExternalFlags } from "./extension-flags.js";
import { JSON_FLAG, printJson, printLines } from "./print.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("try your mechanisms and strategies against the laws; exit 1 if one is broken")
    .argument("[plugin...]", "TypeScript or JavaScript modules of them");
  withExternalFlags(command)
    .option(...JSON_FLAG)
    .action(async (files: string[], flags: ExtensionFlags & { json?: boolean }) => {
      const { check } = await import("../library.js");
      const { checkTable } = await import("../ui/tables/check.js");
      const summary = await check(extensionsOf({ ...flags, plugin: files }));
      if (flags.json) printJson(summary);
      else printLines(checkTable(summary));
      if (!summary.passed) setStatus(EXIT.refuted);
    });
}
