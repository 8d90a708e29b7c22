import { columnSums, sum, sumOverRounds } from "../support/arrays.js";
import { defineStrategy, type Strategy } from "./define.js";

/** Worth is counted in whole budgets, so that units do not matter. Its total stays as it was. */
export const shade: Strategy = defineStrategy("shade", {
  description: "Shifts its valuations toward the resources that its rivals are expected to contest",
  knows: "prior",
  settings: { weight: 0.5 },
  limits: { weight: [0, 1] },
  play({ agent, valuations, budget, forecast, expectedValuations }, { weight }) {
    const wanted = forecast && sumOverRounds(forecast.mean);
    const contest = columnSums(
      expectedValuations.map((values, i) =>
        values.map((value, m) =>
          i === agent || budget[m] === 0 ? 0 : value * (wanted?.[i][m] ?? budget[m]),
        ),
      ),
    );
    const scale = sum(valuations.map((value, m) => value * budget[m])) / sum(contest);
    const claimed = valuations.map((value, m) => {
      const target = (scale * contest[m]) / budget[m];
      return Number.isFinite(target) ? value + weight * (target - value) : value;
    });
    return ({ need }) => ({ valuations: claimed, demand: need });
  },
});
