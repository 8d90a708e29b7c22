import { exactForecast } from "../../market/distribution.js";
import { largest, sum } from "../../support/arrays.js";
import { marginOf, NON_NEGATIVE, statOf } from "../../support/statistics.js";
import type { Probe } from "./lies.js";
import { widest } from "./one-shot-probes.js";
import { FAILURE_PROBABILITY } from "./plan.js";
import type { Study } from "./study.js";
import type { Check, Claim } from "./summary.js";
import { claimOf, type Supported, sideOf } from "./verdict.js";
import { HINDSIGHT } from "./welfare.js";

/** What was found of SAMA over one one-shot mechanism in one setting. */
interface Probed {
  study: Study;
  mechanism: string;
  probes: (Probe & { full: number })[];
}

const ONLY_A_FLOOR =
  "A searched ε is only a lower bound, so a gain above it would refute nothing. Gains above the stricter " +
  "bound from their own agent's ε in their own episode are counted as over own ε.";

export function theoremClaims(searched: Study[], regrets: Study[]): Claim[] {
  const probed = searched
    .flatMap((study) =>
      study.mechanisms.map((mechanism): Probed => {
        const probes = study
          .lies(mechanism)
          .flatMap(({ probe, full }) => (probe ? [{ ...probe, full: full.gain }] : []));
        return { study, mechanism, probes };
      }),
    )
    .filter(({ probes }) => probes.length > 0);
  return [
    claimOf(
      {
        id: "theorem-1",
        source: "Theorem 1",
        statement: "SAMA's online exploitability is at most the one-shot ε",
        method:
          "The largest online gain found, against the largest one-shot gain found on the problems that SAMA " +
          `posed. Online, valuations can be false only at an agent's first request. ${ONLY_A_FLOOR}`,
      },
      probed.map((found) => withinBound(found, "online", 1)),
    ),
    claimOf(
      {
        id: "correction",
        source: "Assumption (9)",
        statement: "The one-shot mechanisms have the correction property",
        method:
          "Tested where the proof of Theorem 2 uses it: for the liar, on the pasts that the truth and the best " +
          "lie lead to. Where it fails, Theorems 2 and 3 do not apply; that does not make them false.",
      },
      probed.flatMap(correction),
    ),
    claimOf(
      {
        id: "theorem-2",
        source: "Theorem 2",
        statement: "Given (9), SAMA's full exploitability is at most Tε",
        method: `The largest full gain found, against T times the ε found for Theorem 1. ${ONLY_A_FLOOR}`,
      },
      probed.map((found) => withinBound(found, "full", found.study.setup.scenario.rounds)),
    ),
    claimOf(
      {
        id: "theorem-3",
        source: "Theorem 3",
        statement: "Given (9), SAMA's regret on one resource is within its bound",
        method:
          `Mean regret of SAMA(PF), for which δ = 0, with ξ = ${FAILURE_PROBABILITY} and the theorem's λ. PF lacks ` +
          "(9) even on one resource, so regret above the bound shows that the bound does not cover SAMA(PF), " +
          "and leaves the theorem undecided.",
      },
      regrets.flatMap(regret),
    ),
  ];
}

function withinBound({ study, mechanism, probes }: Probed, kind: "online" | "full", factor: number): Check {
  const measured = largest(probes.map((probe) => probe[kind]));
  const bound = factor * largest(probes.map(({ oneShot }) => oneShot));
  const { tolerance } = study.setup.registry.mechanism(mechanism);
  const isWithin = measured <= bound + tolerance;
  // The theorems take one ε for all problems. Holding each search to the ε of its own episode is stricter.
  const overOwn = probes.filter((probe) => probe[kind] > factor * probe.oneShot + tolerance).length;
  const lacksCorrection = kind === "full" && probes.some(({ correction }) => correction.failures > 0);
  const remarks = [
    ...(lacksCorrection ? ["(9) fails"] : []),
    ...(overOwn > 0 ? [`${overOwn} of ${probes.length} over own ε`] : []),
  ];
  return {
    setting: study.name,
    mechanism,
    verdict: isWithin ? "held" : "undecided",
    quantity: `largest ${kind} gain`,
    measured,
    margin: null,
    bound,
    remark: remarks.join("; "),
  };
}

function correction({ study, mechanism, probes }: Probed): Supported[] {
  const tests = probes.map((probe) => probe.correction);
  const [pairs, failures] = [
    sum(tests.map(({ pairs }) => pairs)),
    sum(tests.map(({ failures }) => failures)),
  ];
  if (pairs === 0) return [];
  const check: Check = {
    setting: study.name,
    mechanism,
    verdict: failures > 0 ? "refuted" : "held",
    quantity: "share of pairs of pasts that break (9)",
    measured: failures / pairs,
    margin: null,
    bound: 0,
    remark: `${failures} of ${pairs}`,
  };
  const witness = widest(tests.map(({ worst }) => worst));
  if (!witness) return [check];
  const [before, after] = [witness.gapBefore, witness.gapAfter].map((gap) => Number(gap.toFixed(6)));
  const sentence =
    `Under ${study.label(mechanism)}, ${study.name}: two pasts are worth ${before} apart to agent ` +
    `${witness.agent}, and one more allocation leaves them ${after} apart.`;
  return [{ ...check, evidence: { kind: "correction", sentence, witness } }];
}

/** The bound is `2 T^(3/2) N v̄ std_max / √ξ + T v̄ δ`. */
function regret(study: Study): Check[] {
  const { source, names, rounds } = study.setup.scenario;
  const [mechanism] = study.mechanisms;
  const regrets = study.differences("nsw", HINDSIGHT, mechanism);
  if (source.kind !== "generated" || regrets.length === 0) return [];
  const largestValuation = source.distribution.valuations.uniform[1];
  const largestStd = largest([exactForecast(source.distribution).std].flat(3));
  const bound =
    (2 * rounds ** 1.5 * names.agents.length * largestValuation * largestStd) /
    Math.sqrt(FAILURE_PROBABILITY);
  const stat = statOf(regrets, NON_NEGATIVE);
  const side = sideOf(stat, bound);
  const isIdle = sideOf(statOf(study.series("nsw", HINDSIGHT), NON_NEGATIVE), bound) === "below";
  const exceeding = `exceeded in ${regrets.filter((value) => value > bound).length} of ${regrets.length}`;
  return [
    {
      setting: study.name,
      mechanism,
      verdict: side === "below" ? "held" : "undecided",
      quantity: "mean regret",
      measured: stat.mean,
      margin: marginOf(stat),
      ci95: stat.ci95,
      bound,
      remark: isIdle ? "bound > best NSW" : side === "above" ? `mean above it; ${exceeding}` : exceeding,
    },
  ];
}
