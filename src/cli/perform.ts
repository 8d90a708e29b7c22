import { Registry } from "../arena/registry.js";
import type { Ending, Work } from "../commands/base/command.js";
import { checkOutputs, inputsOf, type NamedFile, writeAll } from "../commands/base/outputs.js";
import { documentOf, type LoggedSettings, type Reporter } from "../commands/base/reporter.js";
import { PROVENANCE } from "../commands/base/services.js";
import { type OutputFlags, workOptions } from "../commands/base/work-flags.js";
import { loadReporter } from "../commands/table.js";
import { createContainer } from "../container.js";
import { extensionFlags } from "../plugins/extensions.js";
import { Executor } from "../runner/executor.js";
import { readHeader } from "../runner/log/read-log.js";
import { writeWhole } from "../support/files.js";
import { notify } from "../support/messages.js";
import { commandOn } from "../support/shell.js";
import { readKillably } from "./exit.js";
import { present } from "./present.js";

/** Checks a long command's paths, does its work, prints the result and writes its files. Once interrupted, it writes none. */
export async function perform<Settings extends LoggedSettings, Summary extends object>(
  flags: OutputFlags,
  work: Work<Settings, Summary>,
): Promise<Ending | undefined> {
  const { witness, csv, html, log } = flags;
  const options = workOptions(flags);
  const container = await createContainer(options);
  const job = await readKillably(() => work.job(container.get(Registry)));
  const reporter = await loadReporter(job.command);
  if (!reporter) throw new Error(`The command ${job.command} has a job, and no reporter.`);
  const outputs: NamedFile[] = [
    ["the witness", witness],
    ["the CSV", csv],
    ["the page", html],
    ...(work.outputs ?? []),
  ];
  if (outputs.some(([, file]) => file !== undefined))
    checkOutputs(outputs, [
      ...(work.inputs ?? []),
      ...(await readKillably(() => inputsOf(work.scenario ? [work.scenario] : [], flags))),
    ]);
  // A plug-in may be edited while the work goes on, so its digest is taken first.
  const provenance = html === undefined ? undefined : container.get(PROVENANCE)();

  const summary = await present(container.get(Executor), job, reporter, options, flags.json);
  if (!summary) return "interrupted";

  await writeAll([
    () => {
      if (witness !== undefined) saveWitness(witness, work.witness?.(summary), extensionFlags(options));
    },
    () => {
      if (csv !== undefined && reporter.csv) writeWhole(csv, reporter.csv(job.settings, summary));
    },
    () => work.save?.(summary),
    async () => {
      if (html === undefined) return;
      // A resumed log names the release and flags that began it, and so does its page.
      const { fingerprint, extensions } = (log && (await readHeader(log))) || { ...provenance };
      await savePage(html, reporter, { settings: job.settings, summary, fingerprint, extensions });
    },
  ]);
  return work.failsClaim?.(summary) ? "refuted" : undefined;
}

function saveWitness(file: string, witness: object | undefined, extensions: string[]): void {
  if (witness) writeWhole(file, `${JSON.stringify(witness, null, 2)}\n`);
  notify(
    witness
      ? `Check the witness with: ${commandOn("replay", file, extensions)}`
      : `No exploit was found, so ${file} was not written.`,
  );
}

async function savePage(file: string, reporter: Reporter, result: object): Promise<void> {
  const { checkResult } = await import("../commands/base/saved-result.js");
  const { pageOf } = await import("../ui/page/page.js");
  writeWhole(file, await pageOf(documentOf(reporter, checkResult(reporter, result, "The result"))));
  notify(`The charts are in ${file}`);
}
