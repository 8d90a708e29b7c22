import { commandOn, flagWords } from "../../support/shell.js";
import { marginOf, SIGNED, statOf } from "../../support/statistics.js";
import { ROUNDING } from "../../support/tolerances.js";
import type { Measure } from "./measurements.js";
import type { Study } from "./study.js";
import type { Claim } from "./summary.js";
import { claimOf, type Supported, sideOf } from "./verdict.js";

type Pair = [mechanism: string, rival: string];

/** Our ExS-Net is a reconstruction, so it cannot count against the paper. */
const SAMA_PAIRS: Pair[] = [
  ["sama:pf", "independent:pf"],
  ["sama:pa", "independent:pa"],
];
const RESERVE_OVER_SAMA: Pair = ["reserve:pf", "sama:pf"];

const MEASURES: Record<Measure, { noun: string; better: "above" | "below" }> = {
  nsw: { noun: "NSW", better: "above" },
  efficiency: { noun: "efficiency", better: "above" },
  grid: { noun: "gain by the local grid", better: "below" },
  full: { noun: "gain by our search", better: "below" },
};

const PAIRED = "The mean difference on common episodes, which has to clear 0 by three standard errors.";
const SEARCHED = `${PAIRED} Both sides are lower bounds: this compares what a search finds, not all that there is.`;

/** "SAMA outperforms Independent across all metrics", one metric at a time. */
export function samaClaims(studies: Study[]): Claim[] {
  const source = "Section 5";
  return [
    claimOf(
      { id: "sama-nsw", source, statement: "SAMA has a higher NSW than Independent", method: PAIRED },
      compare(studies, "nsw", SAMA_PAIRS),
    ),
    claimOf(
      { id: "sama-efficiency", source, statement: "SAMA is more efficient than Independent", method: PAIRED },
      compare(studies, "efficiency", SAMA_PAIRS),
    ),
    claimOf(
      {
        id: "sama-exploitability",
        source,
        statement: "A local grid finds less to gain from SAMA than from Independent",
        method: SEARCHED,
      },
      compare(studies, "grid", SAMA_PAIRS),
    ),
  ];
}

export function reserveClaims(studies: Study[]): Claim[] {
  const source = "Ours";
  return [
    claimOf(
      {
        id: "reserve-nsw",
        source,
        statement: "Reserve has a higher NSW than SAMA and Independent",
        method: PAIRED,
      },
      compare(studies, "nsw", [RESERVE_OVER_SAMA, ["reserve:pf", "independent:pf"]]),
    ),
    claimOf(
      {
        id: "reserve-exploitability",
        source,
        statement: "Our search finds less to gain from Reserve than from SAMA",
        method: SEARCHED,
      },
      compare(studies, "full", [RESERVE_OVER_SAMA]),
    ),
  ];
}

function compare(studies: Study[], measure: Measure, pairs: Pair[]): Supported[] {
  const { noun, better } = MEASURES[measure];
  return pairs.flatMap(([mechanism, rival]) =>
    studies.flatMap((study): Supported[] => {
      const differences = study.differences(measure, mechanism, rival);
      if (differences.length === 0) return [];
      const stat = statOf(
        differences.map((difference) => (Math.abs(difference) < ROUNDING ? 0 : difference)),
        SIGNED,
      );
      const side = sideOf(stat, 0);
      const sentence = `At ${study.name}, the ${noun} of ${study.label(mechanism)} is ${side} that of ${study.label(rival)}.`;
      return [
        {
          setting: study.name,
          mechanism,
          verdict: side === "unclear" ? "undecided" : side === better ? "held" : "refuted",
          quantity: `${noun}, less that of ${study.label(rival)}`,
          measured: stat.mean,
          margin: marginOf(stat),
          bound: 0,
          remark: stat.std === 0 && stat.mean === 0 ? "a tie in every episode" : "",
          evidence: { kind: "command", sentence, command: commandFor(study, measure, [mechanism, rival]) },
        },
      ];
    }),
  );
}

/** The run that plays the same episodes, and makes the same searches. */
function commandFor({ setup, searchedEpisodes }: Study, measure: Measure, pair: Pair): string {
  const { scenario, search } = setup.settings;
  const work =
    measure === "nsw" || measure === "efficiency"
      ? { episodes: scenario.episodes, effort: "none" }
      : { episodes: searchedEpisodes, effort: search.effort, sample: search.agents };
  const method = measure === "grid" ? "grid" : undefined;
  return commandOn(
    "run",
    scenario.name,
    flagWords({ mechanism: pair, seed: scenario.seed, ...work, search: method }),
  );
}
