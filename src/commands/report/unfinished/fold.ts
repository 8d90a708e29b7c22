import type { Entry } from "../../../runner/task.js";

/** Adds up a log's units, in any order, from the header's settings alone: with no scenario, and no user's code. */
export interface Fold<OwnEntry extends Entry = Entry> {
  add(entries: OwnEntry[]): void;
  /** As the command's own, of the results that have an episode. */
  summary(): { results: unknown[] };
}

/** The value under a key, which is made when first asked for. */
export function cached<Key, Value>(values: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}
