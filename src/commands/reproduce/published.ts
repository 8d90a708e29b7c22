import type { Printed } from "./summary.js";

type MeanAndStd = [mean: number, std: number];

function row(nsw: MeanAndStd, percent: MeanAndStd, exploitability: MeanAndStd): Printed {
  const share = (value: number): number => Number((value / 100).toPrecision(6));
  return {
    nsw: { mean: nsw[0], std: nsw[1] },
    efficiency: { mean: share(percent[0]), std: share(percent[1]) },
    exploitability: { mean: exploitability[0], std: exploitability[1] },
  };
}

/** Tables 1 and 2 of Zeng, Bhatt, Koppel and Ganesh. They are only shown; no measurement reads them. */
export const PUBLISHED: Record<number, Record<string, Printed>> = {
  1: {
    "sama:pf": row([2.28, 1.19], [95.41, 6.27], [5.47e-2, 2.78e-2]),
    "sama:pa": row([1.0, 0.77], [54.39, 13.64], [0, 0]),
    "sama:exs-net": row([2.14, 1.14], [95.33, 6.28], [2.55e-2, 1.78e-2]),
    "independent:pf": row([1.96, 1.03], [90.96, 8.72], [6.12e-2, 4.84e-2]),
    "independent:pa": row([0.82, 0.663], [49.83, 14.02], [0, 0]),
    "independent:exs-net": row([1.89, 0.995], [90.66, 8.71], [3.25e-2, 1.96e-2]),
  },
  2: {
    "sama:pf": row([1.74e4, 1.67e4], [100, 0], [1.62e-1, 4.0e-2]),
    "sama:pa": row([8.63, 9.08], [39.52, 4.58], [0, 0]),
    "sama:exs-net": row([2.71e3, 2.03e3], [99.89, 0.16], [2.83e-3, 1.16e-3]),
    "independent:pf": row([9.15e3, 9.05e3], [99.72, 0.67], [1.61e-1, 3.02e-2]),
    "independent:pa": row([3.73, 3.89], [36.84, 5.2], [0, 0]),
    "independent:exs-net": row([2.29e3, 1.71e3], [98.48, 1.07], [3.79e-3, 1.27e-3]),
  },
};
