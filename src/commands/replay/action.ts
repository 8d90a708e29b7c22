import { parseWitness, readWitness } from "../../properties/witness.js";
import type { Runner } from "../../runner/task.js";
import { InputError } from "../../support/errors.js";
import { within } from "../../support/validate.js";
import type { Document } from "../../ui/document.js";
import { printJson, printLines } from "../../ui/print.js";
import { textOf } from "../../ui/text/text.js";
import type { Ending, Host } from "../base/command.js";
import { withWorker } from "../base/services.js";
import { extensionsOf, type WorkFlags } from "../base/work-flags.js";
import { isQueueWitness, parseQueueWitness, queueReplayDocument, replayQueueOn } from "../queue/witness.js";
import { replayDocument } from "./document.js";
import { replayOn } from "./task.js";

export async function replayWitnessFile(
  file: string,
  flags: WorkFlags & { mechanism?: string },
  host: Host,
): Promise<Ending | undefined> {
  const show = async <Result extends { holds: boolean }>(
    replay: (runner: Runner) => Promise<Result>,
    documentOf: (result: Result) => Document,
  ): Promise<Ending | undefined> => {
    const result = await withWorker(await host.container(extensionsOf(flags)), replay);
    if (flags.json) printJson(result);
    else printLines(textOf(documentOf(result)));
    return result.holds ? undefined : "refuted";
  };
  const content = await host.read(() => readWitness(file));
  if (!isQueueWitness(content)) {
    const witness = parseWitness(content, within(file));
    const { mechanism = witness.mechanism } = flags;
    return show(
      (runner) => replayOn(runner, { ...witness, mechanism }),
      (result) => replayDocument(witness, result),
    );
  }
  if (flags.mechanism !== undefined)
    throw new InputError(
      `${file} is the witness of a queue, which has no mechanism. To try it under other settings, run queue with --user, --attack and --set.`,
    );
  const witness = parseQueueWitness(content, within(file));
  return show(
    (runner) => replayQueueOn(runner, witness),
    (result) => queueReplayDocument(witness, result),
  );
}
