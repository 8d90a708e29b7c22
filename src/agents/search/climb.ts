import { times } from "../../market/arrays.js";
import { type Attempt, bestFirst, type Point, type Search } from "./search.js";

const BROOD = 8;

/**
 * Hill climbing from several starts side by side, until `deadline`. A climber accepts an equal score, which lets it
 * cross plateaus, and also tries all of a brood's improvements at once, which often add up.
 */
export async function climb(
  search: Search,
  starts: Attempt[],
  neighbour: (point: Point) => Point,
  deadline: number,
): Promise<Attempt[]> {
  const climbers = [...starts];
  const merged: (Point | undefined)[] = [];
  while (search.continues(deadline)) {
    const broods = climbers.flatMap(({ point }, c) =>
      times(BROOD, (k) => (k === 0 && merged[c]) || neighbour(point)),
    );
    const attempts = await search.attempt(broods);
    for (const [c, parent] of climbers.entries()) {
      const better = attempts
        .slice(c * BROOD, (c + 1) * BROOD)
        .filter(({ score }) => score >= parent.score)
        .sort(bestFirst);
      climbers[c] = better[0] ?? parent;
      const gains = better.filter(({ score }) => score > parent.score);
      merged[c] = gains.length > 1 ? merge(parent.point, gains) : undefined;
    }
  }
  return climbers.sort(bestFirst);
}

function merge(parent: Point, children: Attempt[]): Point {
  return parent.map((value, k) => children.find(({ point }) => point[k] !== value)?.point[k] ?? value);
}
