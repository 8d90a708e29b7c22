export { defineStrategy } from "./agents/define.js";
export type { Witness } from "./arena/witness/witness.js";
export { ExploitFound } from "./experiments/audit/exploit-found.js";
export type { AuditOptions, AuditSummary } from "./experiments/audit/job.js";
export type { ProveOptions, ProveSummary } from "./experiments/prove/job.js";
export type { RunSummary } from "./experiments/run/job.js";
export type { RunOptions, ScenarioInput } from "./experiments/setup.js";
export {
  type AuditEvent,
  assertMaxGain,
  audit,
  check,
  observeAudit,
  observeProve,
  observeRun,
  observeTournament,
  type ProveEvent,
  prove,
  type RunEvent,
  run,
  sweep,
  tournament,
} from "./library.js";
export type { Problem } from "./market/problem.js";
export { defineMechanism, defineOneShot, defineSequential } from "./mechanisms/define.js";
export { definePiecewiseLinear } from "./mechanisms/piecewise-linear.js";
export type { CheckSummary } from "./plugins/check/check.js";
export { defineExternal } from "./plugins/external.js";
export { InputError, RunError } from "./support/errors.js";
export type { Stat } from "./support/schemas.js";
