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
export type { Replay, Side } from "./arena/witness/replay.js";
export type { Witness } from "./arena/witness/witness.js";
export { ExploitFound } from "./experiments/audit/exploit-found.js";
export type { HuntEntry } from "./experiments/audit/hunt.js";
export type { AuditEntry, AuditOptions, AuditSettings, AuditSummary } from "./experiments/audit/job.js";
export type { AuditResult } from "./experiments/audit/results.js";
export type { WitnessEntry } from "./experiments/audit/witness-task.js";
export type { EpisodeEntry, FindingEntry, RoundEntry } from "./experiments/entries.js";
export { type CommandLog, readLog, type SavedLog } from "./experiments/logs/saved-log.js";
export type { ProveOptions, ProveSettings, ProveSummary } from "./experiments/prove/job.js";
export type { ProveResult } from "./experiments/prove/results.js";
export type { BoundsEntry, ProofEntry } from "./experiments/prove/task.js";
export type { RunSummary } from "./experiments/run/job.js";
export type { AgentResult, Exploitability, RunResult } from "./experiments/run/results.js";
export type { Settings as RunSettings } from "./experiments/settings.js";
export type { RunOptions } from "./experiments/setup.js";
export type { SolveInput } from "./experiments/solve/task.js";
export type { SweepOptions, SweepResult, SweepSettings, SweepSummary } from "./experiments/sweep/job.js";
export type { Vary } from "./experiments/sweep/vary.js";
export type { TournamentSettings } from "./experiments/tournament/job.js";
export type { TournamentResult, TournamentSummary } from "./experiments/tournament/summary.js";
export type { TableEntry, TournamentEntry } from "./experiments/tournament/task.js";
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
