/** When a change to the settings counts as better. */
import { isSignificant } from "../../queue/measures.js";
import { argmax, sum } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { type Recommendation, SERVICE_MEASURES, type ServiceLevel, type ServiceMeasure } from "./summary.js";

/** Less is better in each. That of `exploit` is the share of its user's wait that the best one cuts. */
function measureOf(level: ServiceLevel, measure: ServiceMeasure): Stat {
  if (measure !== "exploit") return level[measure];
  if (!level.exploit) return { ...level.meanWait, mean: 0, std: 0 };
  const { waitChange, meanWait, honestWait } = level.exploit;
  return { ...meanWait, mean: -Number(waitChange), std: Number(meanWait.std) / Number(honestWait.mean) };
}

export function differencesOf(
  before: ServiceLevel,
  after: ServiceLevel,
): Record<"better" | "worse", ServiceMeasure[]> {
  const changed = SERVICE_MEASURES.filter((measure) =>
    isSignificant(measureOf(before, measure), measureOf(after, measure)),
  );
  const better = changed.filter(
    (measure) => Number(measureOf(after, measure).mean) < Number(measureOf(before, measure).mean),
  );
  return { better, worse: changed.filter((measure) => !better.includes(measure)) };
}

/** Whether a change is better in some measure, and worse in none. */
export function qualifies({ better, worse }: Record<"better" | "worse", ServiceMeasure[]>): boolean {
  return better.length > 0 && worse.length === 0;
}

/** Of the changes that qualify, the one whose improvements add up to most. */
export function mostPromising([configured, ...changes]: Recommendation["trials"]): string | undefined {
  const candidates = changes.filter(qualifies);
  const improvement = (change: ServiceLevel, measure: ServiceMeasure): number => {
    const [before, after] = [configured, change].map((level) => Number(measureOf(level, measure).mean));
    return measure === "exploit" ? before - after : 1 - after / before;
  };
  const scores = candidates.map((change) =>
    sum(change.better.map((measure) => improvement(change, measure))),
  );
  return candidates[argmax(scores)]?.policy;
}
