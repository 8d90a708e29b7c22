import { Registry } from "../arena/registry.js";
import { createContainer, PROVENANCE } from "../container.js";
import { extensionFlags } from "../plugins/extensions.js";
import type { Witness } from "../properties/witness.js";
import { Executor } from "../runner/executor.js";
import type { Job } from "../runner/job.js";
import { readHeader } from "../runner/log/read-log.js";
import { writeWhole } from "../support/files.js";
import { notify } from "../support/messages.js";
import { commandOn } from "../support/shell.js";
import type { Outcome } from "../ui/report/pages/page.js";
import { EXIT, readKillably, setStatus } from "./exit.js";
import { checkOutputs, inputsOf, type NamedFile, writeAll } from "./outputs.js";
import { type Presentation, present } from "./present.js";
import { type WorkFlags, workOptions } from "./work-flags.js";

interface OutputFlags extends WorkFlags {
  witness?: string;
  csv?: string;
  html?: string;
}

/** What sets one long command apart from the others. */
interface LongCommand<Settings, Summary> extends Presentation<Settings, Summary> {
  scenario?: string;
  job(registry: Registry): Promise<Job<Settings, Summary>>;
  /** Whether the result does not bear out the user's claim, which gives status 1. */
  failsClaim?(summary: Summary): boolean;
  csv?(settings: Settings, summary: Summary): string;
  witness?(summary: Summary): Witness | undefined;
  /** Writes any files of its own. */
  save?(summary: Summary): Promise<void>;
}

/** Checks a long command's paths, does its work, prints the result and writes its files. Once interrupted, it writes none. */
export async function perform<Settings extends { notes: string[] }, Summary>(
  flags: OutputFlags,
  command: LongCommand<Settings, Summary>,
): Promise<void> {
  const { witness, csv, html, log } = flags;
  const options = workOptions(flags);
  const container = await createContainer(options);
  const job = await readKillably(() => command.job(container.get(Registry)));
  const outputs: NamedFile[] = [
    ["the witness", witness],
    ["the CSV", csv],
    ["the page", html],
  ];
  if (outputs.some(([, file]) => file !== undefined))
    checkOutputs(outputs, await inputsOf(command.scenario ? [command.scenario] : [], flags));
  // A plug-in may be edited while the work goes on, so its digest is taken first.
  const provenance = html === undefined ? undefined : container.get(PROVENANCE)();

  const summary = await present(container.get(Executor), job, options, command, flags.json);
  if (command.failsClaim?.(summary)) setStatus(EXIT.refuted);

  await writeAll([
    () => {
      if (witness !== undefined) saveWitness(witness, command.witness?.(summary), extensionFlags(options));
    },
    () => {
      if (csv !== undefined && command.csv) writeWhole(csv, command.csv(job.settings, summary));
    },
    () => command.save?.(summary),
    async () => {
      if (html === undefined) return;
      // A resumed log names the release and flags that began it, and so does its page.
      const { fingerprint, extensions } = (log && (await readHeader(log))) || { ...provenance };
      await savePage(html, {
        command: job.command,
        settings: job.settings,
        summary,
        fingerprint,
        extensions,
      });
    },
  ]);
}

function saveWitness(file: string, witness: Witness | undefined, extensions: string[]): void {
  if (witness) writeWhole(file, `${JSON.stringify(witness, null, 2)}\n`);
  notify(
    witness
      ? `Check the witness with: ${commandOn("replay", file, extensions)}`
      : `No exploit was found, so ${file} was not written.`,
  );
}

async function savePage(file: string, outcome: Outcome): Promise<void> {
  const { reportPage } = await import("../ui/report/pages/page.js");
  writeWhole(file, await reportPage(outcome));
  notify(`The charts are in ${file}`);
}
