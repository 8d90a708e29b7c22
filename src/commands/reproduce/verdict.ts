import type { Stat } from "../../support/schemas.js";
import { marginOf } from "../../support/statistics.js";
import type { Check, Claim, Evidence, Verdict } from "./summary.js";

/** A claim rests on many means, so each must clear its bound by this many 95% margins: three standard errors. */
const MARGINS = 1.5;

/** A check, with what would let a reader confirm it if it refutes. */
export type Supported = Check & { evidence?: Evidence };

export function claimOf(
  words: Pick<Claim, "id" | "source" | "statement" | "method">,
  checks: Supported[],
): Claim {
  const refuting = checks.filter(({ verdict }) => verdict === "refuted");
  const isHeld = checks.length > 0 && checks.every(({ verdict }) => verdict === "held");
  const verdict: Verdict = refuting.length > 0 ? "refuted" : isHeld ? "held" : "undecided";
  return {
    ...words,
    verdict,
    checks: checks.map(({ evidence: _, ...check }) => check),
    evidence: refuting.find(({ evidence }) => evidence)?.evidence ?? null,
  };
}

/** Which side of the bound a mean is on, beyond sampling error. */
export function sideOf(stat: Stat, bound: number): "above" | "below" | "unclear" {
  const margin = marginOf(stat);
  if (stat.mean === null || margin === null || Math.abs(stat.mean - bound) <= MARGINS * margin)
    return "unclear";
  return stat.mean > bound ? "above" : "below";
}
