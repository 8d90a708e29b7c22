import { Command } from "commander";
import { manifest } from "../support/package.js";
import { plainLines, withoutPasswords } from "../support/text.js";
import { addAudit } from "./audit.js";
import { addCheck } from "./check.js";
import { addList } from "./list.js";
import { addProve } from "./prove.js";
import { addReplay } from "./replay.js";
import { addReport } from "./report.js";
import { addReproduce } from "./reproduce.js";
import { addRun } from "./run.js";
import { addSweep } from "./sweep.js";
import { addTournament } from "./tournament.js";
import { addTrain } from "./train.js";
import { addWorker } from "./worker.js";

/** Each command imports its work only when it runs, so that `--help` answers at once. */
const COMMANDS = [
  addRun,
  addAudit,
  addProve,
  addReplay,
  addTournament,
  addSweep,
  addReproduce,
  addTrain,
  addReport,
  addCheck,
  addList,
  addWorker,
];

export function createProgram(): Command {
  const { version, description } = manifest();
  const program = new Command("sama-arena")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(plainLines(withoutPasswords(text))) })
    .showHelpAfterError("Add --help to see what the command takes.");
  for (const add of COMMANDS) add(program);
  return program;
}
