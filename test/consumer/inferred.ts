// Each export here has a type that the compiler must write out, so a type that the package does not export fails it.
import * as arena from "sama-arena";

type Callable = (...given: never[]) => unknown;

declare function takes<Call extends Callable>(call: Call): [...Parameters<Call>];
declare function gives<Call extends Callable>(call: Call): Awaited<ReturnType<Call>>;
declare function fields<Value>(value: Value): Value extends unknown ? Value[keyof Value] : never;
declare function emitted<Value>(source: { forEach(next: (value: Value) => void): unknown }): Value;

const calls = fields({ ...arena, ExploitFound: arena.run, InputError: arena.run, RunError: arena.run });
const [mechanisms, strategy] = [gives(arena.defineMechanism), gives(arena.defineStrategy)];

export const signatures = [takes(calls), gives(calls)] as const;
export const options = fields(takes(arena.sweep)[1]);

export const summaries = [
  gives(arena.run),
  gives(arena.audit),
  gives(arena.prove),
  gives(arena.tournament),
  gives(arena.sweep),
  gives(arena.check),
] as const;
export const summaryFields = summaries.map((summary) => fields(summary));
export const resultFields = summaries.map(({ results }) => fields(results[0]));
export const violationFields = fields(gives(arena.check).results[0].violations[0]);
export const replayFields = fields(gives(arena.replay));

export const events = [
  emitted(gives(arena.observeRun)),
  emitted(gives(arena.observeAudit)),
  emitted(gives(arena.observeProve)),
  emitted(gives(arena.observeTournament)),
] as const;
export const eventFields = events.map((event) => fields(event));
export const proofs = events[2].type === "finding" || events[2].type === "bounds" ? events[2] : undefined;

export const logFields = fields(gives(arena.readLog));
export const scenarioFields = fields(gives(arena.loadScenario));
export const episodeFields = fields(gives(gives(arena.loadScenario).episode));

export const steps = gives(mechanisms.create);
export const solvers = gives(gives(arena.defineOneShot).create);
export const rule = fields(gives(gives(arena.defineSequential).create));
export const priorities = takes(gives(gives(arena.defineScheduler).create));
export const clusterFields = fields(takes(gives(arena.defineScheduler).create)[0]);
export const pieces = gives(gives(gives(arena.defineAttack).create));
export const strategyFields = fields(strategy);
export const views = fields(takes(strategy.play)[0]);
export const turns = takes(gives(strategy.play));
export const operations = takes(takes(arena.definePiecewiseLinear)[1]);
