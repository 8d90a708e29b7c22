import { Observable } from "rxjs";
import type { Instance } from "../../market/types.js";
import type { PartialProgress } from "../../runner/task.js";
import type { Shape } from "../../support/limits.js";

/** An episode of this many agents × resources × rounds is slow enough to be split, and to report its progress. */
export const LARGE_EPISODE = 1500;
const SMALLEST_STEP = 0.01;

export function cellsOf({ agents, resources, rounds }: Shape): number {
  return agents * resources * rounds;
}

/** Performs `work`, which may say what share of it is done. For a large episode, that is passed on before its entries. */
export function withProgress<OwnEntry>(
  { demands, budget, valuations }: Instance,
  work: (onProgress: (share: number) => void) => Promise<OwnEntry[]>,
): Observable<(OwnEntry | PartialProgress)[]> {
  const isLarge =
    cellsOf({ rounds: demands.length, agents: valuations.length, resources: budget.length }) >= LARGE_EPISODE;
  return new Observable((subscriber) => {
    let told = 0;
    const onProgress = (share: number): void => {
      if (!isLarge || share < told + SMALLEST_STEP) return;
      told = share;
      subscriber.next([{ type: "partial", share }]);
    };
    work(onProgress).then(
      (entries) => {
        subscriber.next(entries);
        subscriber.complete();
      },
      (error: unknown) => subscriber.error(error),
    );
  });
}
