import type { Weights } from "./network.js";

const MOMENTUM = 0.9;
const MEMORY = 0.99;

/** Adam (Kingma and Ba 2015). The function it returns moves the weights up a slope, in place. */
export function adam(weights: Weights): (slopes: Float32Array[], rate: number) => void {
  const [means, squares] = [0, 1].map(() => weights.map(({ length }) => new Float64Array(length)));
  let steps = 0;
  return (slopes, rate) => {
    const unbiased = (rate * Math.sqrt(1 - MEMORY ** ++steps)) / (1 - MOMENTUM ** steps);
    weights.forEach((values, index) => {
      const [slope, mean, square] = [slopes[index], means[index], squares[index]];
      for (let k = 0; k < values.length; k++) {
        mean[k] = MOMENTUM * mean[k] + (1 - MOMENTUM) * slope[k];
        square[k] = MEMORY * square[k] + (1 - MEMORY) * slope[k] ** 2;
        values[k] += (unbiased * mean[k]) / (Math.sqrt(square[k]) + 1e-9);
      }
    });
  };
}
