import type { Weights } from "./network.js";

const BETA1 = 0.9;
const BETA2 = 0.99;

/** Adam (Kingma and Ba 2015). The function it returns moves the weights along the gradients, in place. */
export function adam(weights: Weights): (gradients: Float32Array[], rate: number) => void {
  const [means, squares] = [0, 1].map(() => weights.map(({ length }) => new Float64Array(length)));
  let steps = 0;
  return (gradients, rate) => {
    const unbiased = (rate * Math.sqrt(1 - BETA2 ** ++steps)) / (1 - BETA1 ** steps);
    weights.forEach((values, index) => {
      const [gradient, mean, square] = [gradients[index], means[index], squares[index]];
      for (let k = 0; k < values.length; k++) {
        mean[k] = BETA1 * mean[k] + (1 - BETA1) * gradient[k];
        square[k] = BETA2 * square[k] + (1 - BETA2) * gradient[k] ** 2;
        values[k] += (unbiased * mean[k]) / (Math.sqrt(square[k]) + 1e-9);
      }
    });
  };
}
