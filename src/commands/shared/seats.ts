import type { Participant } from "../../arena/registry.js";
import type { Distribution } from "../../market/distribution.js";
import type { Scenario } from "../../scenario/scenario.js";

const DEFAULT_SEASON = 50;

/** For how many consecutive episodes learners keep their memory: the longest that any asks for, or 1 if none learns. */
export function seasonOf(participants: Participant[]): number {
  const learners = participants.filter(({ strategy }) => strategy.learn);
  return Math.ceil(Math.max(1, ...learners.map(({ settings }) => settings.season ?? DEFAULT_SEASON)));
}

/** The generator that strategies may draw from. Listed episodes have none, since they are the truth itself. */
export function distributionOf({ source }: Scenario): Distribution | undefined {
  return source.kind === "generated" ? source.distribution : undefined;
}
