/** Reads a site's files: its log, and its tree and configuration if it gives them. */
import { decode } from "../../support/decode.js";
import { InputError } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { LIMITS } from "../../support/limits.js";
import { listed } from "../../support/text.js";
import { amountOf, measureOf } from "../../traces/cells/units.js";
import { slurmBytes, slurmCount } from "../../traces/formats/tres.js";
import type { JobLogOptions } from "../../traces/jobs/columns.js";
import type { JobLog } from "../../traces/jobs/log.js";
import { readJobFile } from "../../traces/read.js";
import type { TraceOptions } from "../../traces/table/options.js";
import { machineText, meanRunOf, type Site } from "../model/site.js";
import { parseConfig, type SlurmConfig } from "./config.js";
import { configuredCapacity } from "./nodes.js";
import { parseShares } from "./shares.js";
import { hourFor, type Placement, peakUse, placeInTree, treeFromLog, workloadOf } from "./workload.js";

export interface SiteOptions extends JobLogOptions {
  /** The machine's size, such as 512 or "256GiB". By default from the configuration, the log's header or its busiest moment. */
  capacity?: number | string;
  /** The path of the output of `sshare -a -l -P`, or of a file from `sacctmgr dump`. */
  shares?: string;
  /** The path of `slurm.conf`, or of the output of `scontrol show config`. */
  config?: string;
  /** What to do with a job that is wider than the machine. */
  wideJobs?: "refuse" | "narrow";
  /** How to read the log, and which of its jobs. */
  trace?: Partial<TraceOptions>;
}

export interface LoadedSite {
  site: Site;
  /** Its notes say what was assumed. */
  log: JobLog;
  /** The log's time that is the site's time 0. */
  origin: number;
}

export async function readConfig(file: string): Promise<SlurmConfig> {
  return parseConfig(await readText(file), file);
}

async function readText(file: string): Promise<string> {
  const bytes = await readBytes(file, file, LIMITS.scenarioBytes, "Check that it is the right file.");
  return (await decode(bytes, file, "Save it as UTF-8.")).text.replaceAll("\u00a0", " ");
}

export async function loadSite(
  file: string,
  options: SiteOptions,
  config?: SlurmConfig,
): Promise<LoadedSite> {
  const log = await readJobFile({ ...options.trace, file }, options);
  const capacity = capacityOf(log, options, config);
  const { tree, leaves } = await placementOf(log, options);
  const origin = log.eligible.reduce((least, time) => Math.min(least, time));
  const jobs = workloadOf(log, leaves, origin, capacity, options.wideJobs === "narrow");
  return { site: { capacity, tree, jobs, hour: hourFor(meanRunOf(jobs)) }, log, origin };
}

function capacityOf(log: JobLog, { capacity, trace }: SiteOptions, config?: SlurmConfig): number {
  const sources: [() => number | undefined, string][] = [
    [() => (capacity === undefined ? undefined : statedCapacity(capacity, log.unit)), "as given"],
    [
      () => config && configuredCapacity(config, log.unit, trace?.partition),
      "from the configuration's nodes",
    ],
    [() => (trace?.partition === undefined ? log.capacity : undefined), "from the log's header"],
    [() => peakUse(log), "the most that the log shows in use at once (assumed; set --capacity)"],
  ];
  for (const [find, source] of sources) {
    const found = find();
    if (found === undefined) continue;
    if (!Number.isInteger(found) || found < 1 || found >= 2 ** 31) break;
    log.notes.push(`The machine has ${machineText(found, log.unit)}, ${source}.`);
    return found;
  }
  throw new InputError("The capacity must be a whole number from 1 to 2,147,483,647. Set --capacity.");
}

/** Memory is counted in MiB. As in Slurm, a bare G is a power of 1,024. */
function statedCapacity(capacity: number | string, unit: string): number {
  const size = unit === "MiB" ? slurmBytes(capacity) : slurmCount(capacity);
  if (!measureOf(size)) return Number(size);
  if (unit !== "MiB")
    throw new InputError(
      `The capacity is in bytes, and sizes count each ${unit}. Give a bare number, or --resource mem.`,
    );
  return Math.floor(amountOf(size, "point") / 1024 ** 2);
}

async function placementOf(log: JobLog, { shares: file, trace }: SiteOptions): Promise<Placement> {
  if (file === undefined) {
    const who = log.accounts ? "account and user" : "user";
    log.notes.push(`Every ${who} in the log has one share (assumed; give --shares). Usage starts at 0.`);
    return treeFromLog(log);
  }
  const shares = parseShares(await readText(file), file);
  const { limits } = shares;
  log.notes.push(`Shares are from ${file}. Usage starts at 0, and not from what that file records.`);
  if (limits.length > 0) log.notes.push(`Ignored the limits in ${file}: ${listed(limits)}.`);
  return placeInTree(log, shares, file, trace?.partition);
}
