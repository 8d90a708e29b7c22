// The library. Every export has to be kept, and each type is here because a function takes or gives it.

export {
  defineStrategy,
  type FullView,
  type Knowledge,
  type OwnLesson,
  type OwnView,
  type Player,
  type PriorLesson,
  type PriorView,
  type RoundReport,
  type Strategy,
  type Turn,
  type Views,
} from "./agents/define.js";
export type { Effort } from "./arena/effort.js";
export type { Finding } from "./arena/exploit.js";
export { ExploitFound } from "./commands/audit/exploit-found.js";
export type { HuntEntry } from "./commands/audit/hunt.js";
export type { AuditOptions } from "./commands/audit/job.js";
export type { AuditEntry, AuditResult, AuditSettings, AuditSummary } from "./commands/audit/summary.js";
export type { WitnessEntry } from "./commands/audit/witness-task.js";
export type { ProveOptions } from "./commands/prove/job.js";
export type { ProveResult, ProveSettings, ProveSummary } from "./commands/prove/summary.js";
export type { BoundsEntry, ProofEntry } from "./commands/prove/task.js";
export type { QueueOptions } from "./commands/queue/options.js";
export type { QueueResult, QueueSummary } from "./commands/queue/summary.js";
export type { QueueReplay, QueueWitness } from "./commands/queue/witness.js";
export type { AgentResult, Exploitability, RunResult, RunSummary } from "./commands/run/summary.js";
export type { EpisodeEntry, FindingEntry, RoundEntry } from "./commands/shared/entries.js";
export type { Settings as RunSettings } from "./commands/shared/settings.js";
export type { RunOptions } from "./commands/shared/setup.js";
export type { SolveInput } from "./commands/solve/task.js";
export type { SweepOptions } from "./commands/sweep/job.js";
export type { SweepResult, SweepSettings, SweepSummary } from "./commands/sweep/summary.js";
export type { Vary } from "./commands/sweep/vary.js";
export type {
  TournamentResult,
  TournamentSettings,
  TournamentSummary,
} from "./commands/tournament/summary.js";
export type { TableEntry, TournamentEntry } from "./commands/tournament/task.js";
export {
  type AuditEvent,
  assertMaxGain,
  audit,
  check,
  loadScenario,
  observeAudit,
  observeProve,
  observeRun,
  observeTournament,
  type ProveEvent,
  prove,
  queue,
  type RunEvent,
  replay,
  run,
  solve,
  sweep,
  type TournamentEvent,
  tournament,
} from "./library.js";
export type { Problem } from "./market/problem.js";
export type { Episode, Forecast, Instance, LieBounds, Market, Names, Report } from "./market/types.js";
export {
  type BatchSolver,
  type BatchStep,
  defineMechanism,
  defineOneShot,
  defineSequential,
  type ExactTraits,
  type OneShot,
  type Round,
  type Sequential,
  type SequentialRule,
  type Solve,
  type Step,
  type Traits,
  type WholeMechanism,
} from "./mechanisms/define.js";
export type { Operations, PiecewiseLinearStep, ResourceRound } from "./mechanisms/operations.js";
export { definePiecewiseLinear } from "./mechanisms/piecewise-linear.js";
export type { CheckResult, CheckSummary, Violation } from "./plugins/check/check.js";
export type { Definition } from "./plugins/definition.js";
export type { Extensions } from "./plugins/extensions.js";
export { defineExternal } from "./plugins/external.js";
export type { PluginOptions } from "./plugins/load.js";
export type { Replay, Side } from "./properties/replay.js";
export type { Witness } from "./properties/witness.js";
export {
  type Attack,
  type Attacker,
  type AttackTraits,
  type Cluster,
  defineAttack,
  defineScheduler,
  type Piece,
  type Priority,
  type Scheduler,
  type Tick,
  type TrueJob,
  type WaitingJob,
} from "./queue/model/define.js";
export type { QueuePolicy } from "./queue/model/policy.js";
export { type CommandLog, readLog, type SavedLog } from "./read-log.js";
export type { Failure } from "./runner/failures.js";
export type { PartialProgress } from "./runner/task.js";
export type { Overrides } from "./scenario/load/load.js";
export type { LoadedScenario } from "./scenario/load/loaded.js";
export type { ScenarioInput } from "./scenario/load/read.js";
export type { ScenarioDocument } from "./scenario/schema.js";
export type { Matrix, Range } from "./support/arrays.js";
export { InputError, RunError } from "./support/errors.js";
export type { Random } from "./support/random.js";
export type { Stat } from "./support/schemas.js";
export type { Tuning } from "./support/settings.js";
