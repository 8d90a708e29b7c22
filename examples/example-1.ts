import { defineSequential } from "sama-arena";

/**
 * Example 1 of Zeng, Bhatt, Koppel and Ganesh. Each round has an equal slice of the budget. After the first, a request
 * is served only if at most a quarter of the first round's was met. Over a truthful one-shot mechanism no lie pays
 * within its own round, yet a lie in the first round pays later. The paper has two rounds; this takes any number.
 */
export const example1 = defineSequential(
  "example-1",
  ({ budget, rounds, resources }) => ({
    pose: ({ valuations, demands, past }) => ({
      valuations,
      demands,
      budget: budget.map((total) => total / rounds),
      past: past.map((row) => row.map(() => 0)),
    }),
    settle({ round, demands, memory }, answer) {
      if (round > 0)
        return answer.map((row, i) => row.map((amount, m) => amount * memory[i * resources + m]));
      memory.push(...answer.flatMap((row, i) => row.map((amount, m) => Number(amount <= demands[i][m] / 4))));
      return answer;
    },
  }),
  { description: "Serves later only those who got at most a quarter of their first request" },
);
