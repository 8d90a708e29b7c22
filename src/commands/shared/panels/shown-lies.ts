import type { EpisodeEntry, FindingEntry } from "../entries.js";
import type { Lie } from "./lie.js";

type Gain = Pick<FindingEntry, "gain" | "coalition">;

/** A coalition's lie is shown before any by one agent, since it is what the user asked to search for. */
export function isBetter(found: Gain, best: Gain | undefined): boolean {
  if (found.gain <= 0) return false;
  if (!best) return true;
  return Boolean(found.coalition) === Boolean(best.coalition)
    ? found.gain > best.gain
    : Boolean(found.coalition);
}

/** By mechanism: the latest episode, and the best lie over a whole episode. */
export class ShownLies {
  readonly latest = new Map<string, EpisodeEntry>();
  readonly best = new Map<string, Lie>();

  /** A mechanism's findings follow their episode, before its next. */
  add(entry: EpisodeEntry | FindingEntry): void {
    const { mechanism } = entry;
    if (entry.type === "episode") this.latest.set(mechanism, entry);
    const played = this.latest.get(mechanism);
    if (entry.type === "episode" || entry.kind === "online" || played?.episode !== entry.episode) return;
    if (isBetter(entry, this.best.get(mechanism)?.finding))
      this.best.set(mechanism, { entry: played, finding: entry });
  }
}
