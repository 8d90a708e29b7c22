import { largest } from "../../support/arrays.js";
import type { Study } from "./study.js";
import type { Claim } from "./summary.js";
import { claimOf, type Supported } from "./verdict.js";

export const PA_MECHANISMS = ["sama:pa", "independent:pa"];

export function paClaims(oneRound: Study[], tables: Study[]): Claim[] {
  return [
    claimOf(
      {
        id: "pa-one-shot",
        source: "Section 2.2",
        statement: "One round of PA is exactly incentive compatible",
        method:
          "A search of one problem: a budget of 1, and demands of 0.25 and 1. The proof by Cole, Gkatzelis and " +
          "Goel is untouched: it is for utilities that scale with the bundle, which capped ones do not.",
      },
      gains(oneRound),
    ),
    claimOf(
      {
        id: "pa-sequential",
        source: "Tables 1 and 2",
        statement: "SAMA(PA) and Independent(PA) have no exploitability",
        method: "One lie that pays refutes it. A search that finds none decides nothing.",
      },
      gains(tables),
    ),
  ];
}

function gains(studies: Study[]): Supported[] {
  return PA_MECHANISMS.flatMap((mechanism) =>
    studies.flatMap((study): Supported[] => {
      const found = study.lies(mechanism).map(({ full }) => full.gain);
      if (found.length === 0) return [];
      const paying = found.filter((gain) => gain > 0).length;
      const { witness } = study;
      const sentence =
        witness && `Under ${study.label(witness.mechanism)}, ${study.name}: ${witness.sentence}`;
      return [
        {
          setting: study.name,
          mechanism,
          verdict: paying > 0 ? "refuted" : "undecided",
          quantity: "largest gain",
          measured: largest(found),
          margin: null,
          bound: 0,
          remark: `a lie pays in ${paying} of ${found.length}`,
          ...(sentence && { evidence: { kind: "lie", sentence, witness } }),
        },
      ];
    }),
  );
}
