import { clamp } from "../../market/arrays.js";
import { type Attempt, bestFirst, type Point, type Search } from "./search.js";

export type Neighbour = (point: Point) => Point;

/**
 * Hill climbing from several starts side by side, until `deadline`. Returns the climbers, best first. One accepts an
 * equal score, which lets it cross plateaus. When several of its tries improve, it next tries them all together.
 */
export async function climb(
  search: Search,
  starts: Attempt[],
  neighbour: Neighbour,
  deadline: number,
): Promise<Attempt[]> {
  const climbers = [...starts];
  // Small batches learn sooner, and large ones are cheaper for a mechanism that answers in bulk.
  const brood = Math.ceil(clamp(search.trials / 40, [8, 64]) / starts.length);
  const merged: (Point | undefined)[] = [];
  while (climbers.length > 0 && search.continues(deadline)) {
    const points: Point[] = [];
    for (let c = 0; c < climbers.length; c++) {
      for (let k = 0; k < brood; k++) points.push((k === 0 && merged[c]) || neighbour(climbers[c].point));
    }
    const attempts = await search.attempt(points);
    for (let c = 0; c * brood < attempts.length; c++) {
      const parent = climbers[c];
      const gains: Attempt[] = [];
      for (let k = c * brood; k < Math.min((c + 1) * brood, attempts.length); k++) {
        if (attempts[k].score >= climbers[c].score) climbers[c] = attempts[k];
        if (attempts[k].score > parent.score) gains.push(attempts[k]);
      }
      merged[c] = gains.length > 1 ? merge(parent.point, gains.sort(bestFirst)) : undefined;
    }
  }
  return climbers.sort(bestFirst);
}

function merge(parent: Point, children: Attempt[]): Point {
  return parent.map((value, k) => children.find(({ point }) => point[k] !== value)?.point[k] ?? value);
}
