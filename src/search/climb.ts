import { clamp } from "../support/arrays.js";
import { bestFirst, type Evaluation, type Point, type Search } from "./search.js";

export type Neighbour = (from: Evaluation) => Point;

const SMALL_BATCH = 6;

/**
 * Stochastic hill climbing from several starts side by side, until `deadline`. Returns the climbers, best first. One accepts an
 * equal score, which lets it cross plateaus. When several of its tries improve, it next tries them all together.
 */
export async function climb(
  search: Search,
  starts: Evaluation[],
  neighbour: Neighbour,
  deadline: number,
): Promise<Evaluation[]> {
  const climbers = [...starts];
  // Small batches learn sooner, and large ones are cheaper for a mechanism that answers in bulk.
  const batchSize = Math.ceil(
    clamp(search.trials / 40, [SMALL_BATCH, search.objective.batch ?? SMALL_BATCH]) / starts.length,
  );
  const merged: (Point | undefined)[] = [];
  while (climbers.length > 0 && search.continues(deadline)) {
    const points: Point[] = [];
    for (let c = 0; c < climbers.length; c++) {
      for (let k = 0; k < batchSize; k++) points.push((k === 0 && merged[c]) || neighbour(climbers[c]));
    }
    const evaluations = await search.evaluate(points);
    for (let c = 0; c * batchSize < evaluations.length; c++) {
      const parent = climbers[c];
      const gains: Evaluation[] = [];
      let chosen = -1;
      for (let k = c * batchSize; k < Math.min((c + 1) * batchSize, evaluations.length); k++) {
        if (evaluations[k].score >= climbers[c].score) [climbers[c], chosen] = [evaluations[k], k];
        if (evaluations[k].score > parent.score) gains.push(evaluations[k]);
      }
      if (chosen >= 0) climbers[c].received = search.objective.received?.(chosen);
      merged[c] = gains.length > 1 ? merge(parent.point, gains.sort(bestFirst)) : undefined;
    }
  }
  return climbers.sort(bestFirst);
}

function merge(parent: Point, children: Evaluation[]): Point {
  return parent.map((value, k) => children.find(({ point }) => point[k] !== value)?.point[k] ?? value);
}
