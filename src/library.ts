// The library's functions. Most build a container for their options, and run one experiment in it.

import { concatMap, defer, filter, type Observable } from "rxjs";
import { Registry } from "./arena/registry.js";
import { ExploitFound } from "./commands/audit/exploit-found.js";
import { type AuditOptions, auditJob, strongestWitness } from "./commands/audit/job.js";
import type { AuditEntry, AuditSettings, AuditSummary } from "./commands/audit/summary.js";
import { PLUGINS, withWorker } from "./commands/base/services.js";
import { type ProveOptions, proveJob } from "./commands/prove/job.js";
import type { ProveEntry, ProveSettings, ProveSummary } from "./commands/prove/summary.js";
import type { QueueOptions } from "./commands/queue/options.js";
import type { QueueSummary } from "./commands/queue/summary.js";
import {
  isQueueWitness,
  parseQueueWitness,
  type QueueReplay,
  type QueueWitness,
  replayQueueOn,
} from "./commands/queue/witness.js";
import { replayOn } from "./commands/replay/task.js";
import { runJob, runJobWithRounds } from "./commands/run/job.js";
import type { RunSummary } from "./commands/run/summary.js";
import type { RunEntry } from "./commands/run/task.js";
import type { Settings } from "./commands/shared/settings.js";
import type { JobFactory, RunOptions, ScenarioInput } from "./commands/shared/setup.js";
import { allocationOf, type SolveInput, solveOn, solveUnit } from "./commands/solve/task.js";
import { type SweepOptions, sweepJob } from "./commands/sweep/job.js";
import type { SweepSummary } from "./commands/sweep/summary.js";
import { tournamentJob } from "./commands/tournament/job.js";
import type { TournamentSettings, TournamentSummary } from "./commands/tournament/summary.js";
import type { TournamentEntry } from "./commands/tournament/task.js";
import { createContainer } from "./container.js";
import { type CheckSummary, checkPlugins } from "./plugins/check/check.js";
import type { AnyDefinition } from "./plugins/definition.js";
import type { Extensions } from "./plugins/extensions.js";
import type { PluginOptions } from "./plugins/load.js";
import type { Replay } from "./properties/replay.js";
import { parseWitness, readWitness, type Witness } from "./properties/witness.js";
import { Executor } from "./runner/executor.js";
import { type Job, type JobEvent, summaryOf } from "./runner/job.js";
import type { Entry, Unit } from "./runner/task.js";
import { type Overrides, openScenario } from "./scenario/load/load.js";
import type { LoadedScenario } from "./scenario/load/loaded.js";
import type { Matrix } from "./support/arrays.js";
import { InputError } from "./support/errors.js";
import { within } from "./support/validate.js";

/** What `observeRun` emits. A test of `type` narrows it. */
export type RunEvent = JobEvent<Settings, RunSummary, RunEntry>;
/** What `observeAudit` emits. A test of `type` narrows it. */
export type AuditEvent = JobEvent<AuditSettings, AuditSummary, AuditEntry>;
/** What `observeProve` emits. A test of `type` narrows it. */
export type ProveEvent = JobEvent<ProveSettings, ProveSummary, ProveEntry>;
/** What `observeTournament` emits. A test of `type` narrows it. */
export type TournamentEvent = JobEvent<TournamentSettings, TournamentSummary, TournamentEntry>;

/** The job is made anew for each subscriber. */
function observe<Options extends RunOptions, Settings, Summary, OwnUnit extends Unit, OwnEntry extends Entry>(
  makeJob: JobFactory<Options, Job<Settings, Summary, OwnUnit, OwnEntry>>,
  scenario: ScenarioInput,
  options: Options,
): Observable<JobEvent<Settings, Summary, OwnEntry>> {
  return defer(async () => {
    const container = await createContainer(options);
    return container
      .get(Executor)
      .execute(await makeJob(container.get(Registry), scenario, options), options);
  }).pipe(concatMap((events) => events));
}

/** Plays the scenario's strategies, and measures welfare and exploitability. */
export function run(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunSummary> {
  return summaryOf(observe(runJob, scenario, options));
}

/** `run`, as events that come in the same order every time. Unsubscribing cancels the work. */
export function observeRun(scenario: ScenarioInput, options: RunOptions = {}): Observable<RunEvent> {
  return observe(runJobWithRounds, scenario, options);
}

/** Searches for profitable lies while the other agents are truthful. */
export function audit(scenario: ScenarioInput, options: AuditOptions = {}): Promise<AuditSummary> {
  return summaryOf(observeAudit(scenario, options));
}

/** `audit`, as events. Unsubscribing cancels the work. */
export function observeAudit(scenario: ScenarioInput, options: AuditOptions = {}): Observable<AuditEvent> {
  return observe(auditJob, scenario, options);
}

/** For any test runner: rejects with the witness if some agent in some episode gains more than `maxGain`. */
export async function assertMaxGain(
  scenario: ScenarioInput,
  maxGain: number,
  options: AuditOptions = {},
): Promise<AuditSummary> {
  const summary = await audit(scenario, { ...options, maxGain: maxGain ?? Number.NaN });
  const witness = summary.claim?.refuted && strongestWitness(summary, false);
  if (witness) throw new ExploitFound(witness, maxGain, options);
  return summary;
}

/** Finds each agent's best lie, and a ceiling on all of its lies, by integer programming. */
export function prove(scenario: ScenarioInput, options: ProveOptions = {}): Promise<ProveSummary> {
  return summaryOf(observeProve(scenario, options));
}

/** `prove`, as events. Unsubscribing cancels the work. */
export function observeProve(scenario: ScenarioInput, options: ProveOptions = {}): Observable<ProveEvent> {
  return observe(proveJob, scenario, options);
}

/** Plays every strategy against every other, under each mechanism. */
export function tournament(scenario: ScenarioInput, options: RunOptions = {}): Promise<TournamentSummary> {
  return summaryOf(observeTournament(scenario, options));
}

/** `tournament`, as events. Unsubscribing cancels the work. */
export function observeTournament(
  scenario: ScenarioInput,
  options: RunOptions = {},
): Observable<TournamentEvent> {
  // The plays of mixtures are only steps toward the summary. A program written for the other events need not know them.
  return observe(tournamentJob, scenario, options).pipe(filter((event) => event.type !== "mixture"));
}

/** Repeats a run at each value of one parameter, on common episodes where the parameter allows. */
export function sweep(scenario: ScenarioInput, options: SweepOptions): Promise<SweepSummary> {
  return summaryOf(observe(sweepJob, scenario, options));
}

/** Plays a job log under Slurm's priorities, and finds what shortens a user's wait. With no log, it plays an example. */
export async function queue(log?: string, options: QueueOptions = {}): Promise<QueueSummary> {
  if (log !== undefined && typeof log !== "string")
    throw new InputError("queue takes the path of a job log.");
  const { queueJob } = await import("./commands/queue/job.js");
  const container = await createContainer(options);
  return summaryOf(
    container.get(Executor).execute(await queueJob(container.get(Registry), log, options), options),
  );
}

/** Tries every plug-in and external mechanism against the laws that the arena relies on. */
export async function check(options: PluginOptions): Promise<CheckSummary> {
  const container = await createContainer(options);
  return withWorker(container, (runner) => checkPlugins(container.get(PLUGINS), runner));
}

/** Plays a witness again, truth beside lie, and gives what `replay --json` prints. A string is the path of its file. */
export function replay(witness: QueueWitness, extensions?: Extensions<AnyDefinition>): Promise<QueueReplay>;
export function replay(witness: Witness | string, extensions?: Extensions): Promise<Replay>;
export async function replay(
  witness: Witness | QueueWitness | string,
  extensions: Extensions<AnyDefinition> = {},
): Promise<Replay | QueueReplay> {
  const [content, locate] =
    typeof witness === "string"
      ? [await readWitness(witness), within(witness)]
      : [witness, within("the witness")];
  const checked = isQueueWitness(content)
    ? parseQueueWitness(content, locate)
    : parseWitness(content, locate);
  return withWorker<Replay | QueueReplay>(await createContainer(extensions), (runner) =>
    isQueueWitness(checked) ? replayQueueOn(runner, checked) : replayOn(runner, checked),
  );
}

/** Reads and checks a scenario or a trace, to look at its episodes. `overrides` take the place of its own keys. */
export function loadScenario(scenario: ScenarioInput, overrides: Overrides = {}): Promise<LoadedScenario> {
  return openScenario(scenario, overrides);
}

/** Kept between calls of `solve`, since a container takes longer to build than most problems take to solve. */
let builtIns: Promise<Registry> | undefined;

/**
 * The allocation that a one-shot mechanism, such as `pf`, `pa`, `max-min`, `quota`, `drf` or `exs-net`, gives for one
 * problem. It is indexed `[agent][resource]`, and is the caller's to keep. `extensions` adds plug-ins or a model.
 */
export async function solve(name: string, problem: SolveInput, extensions?: Extensions): Promise<Matrix> {
  const unit = solveUnit(name, problem);
  if (extensions) return withWorker(await createContainer(extensions), (runner) => solveOn(runner, unit));
  builtIns ??= createContainer().then((container) => container.get(Registry));
  return allocationOf(unit, await builtIns);
}
