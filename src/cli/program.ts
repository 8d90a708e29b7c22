import { InvalidArgumentError, Option, Command as Program } from "commander";
import type { Flag } from "../commands/base/flag.js";
import { loadCommands } from "../commands/table.js";
import { messageOf } from "../support/errors.js";
import { manifest } from "../support/package.js";
import { flagName } from "../support/shell.js";
import { plainLines, withoutPasswords } from "../support/text.js";
import { EXIT, setStatus } from "./exit.js";
import { host } from "./host.js";

export async function createProgram(): Promise<Program> {
  const { version, description } = manifest();
  const program = new Program("sama-arena")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(plainLines(withoutPasswords(text))) })
    .showHelpAfterError("Add --help to see what the command takes.");
  for (const [name, command] of await loadCommands()) {
    const parser = program.command(name).description(command.description);
    if (command.argument) parser.argument(...command.argument);
    for (const [key, flag] of Object.entries(command.flags)) parser.addOption(optionOf(key, flag));
    parser.action(async () => {
      const ending = await command.action(parser.args, parser.opts(), host);
      if (ending) setStatus(EXIT[ending]);
    });
  }
  return program;
}

function optionOf(key: string, flag: Flag): Option {
  const { placeholder, help, parse, choices, isRequired = false, group } = flag;
  const name = flagName(key);
  const option = new Option(placeholder ? `${name} <${placeholder}>` : name, help);
  if (choices) option.choices(choices);
  if (group) option.helpGroup(group);
  if (parse)
    option.argParser((text, earlier) => {
      try {
        return parse(text, earlier);
      } catch (error) {
        // The parser then names the flag and its value.
        throw new InvalidArgumentError(messageOf(error));
      }
    });
  return option.default(flag.default).makeOptionMandatory(isRequired);
}
