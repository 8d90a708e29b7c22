import type { CheckResult, CheckSummary, Violation } from "../../plugins/check/check.js";
import { LAWS } from "../../plugins/fault.js";
import { counted } from "../../support/text.js";

export function checkLines({ results }: CheckSummary): string[] {
  return results.flatMap(resultLines);
}

function resultLines({ kind, name, inputs, declined, violations }: CheckResult): string[] {
  const tried = counted(inputs, "input") + (declined > 0 ? `, and ${declined} declined` : "");
  // A strategy cannot be infeasible, since the arena clips its reports.
  const laws = Object.keys(LAWS).filter((law) => law !== "feasible" || kind !== "strategy");
  if (violations.length === 0) return [`ok    ${kind} ${name}: ${laws.join(", ")} (${tried})`];
  return [
    `FAIL  ${kind} ${name}: breaks ${counted(violations.length, "law")} (${tried})`,
    ...violations.flatMap((violation) => violationLines(violation, kind === "one-shot")),
    "",
  ];
}

/** The input is shown as the plug-in meets it: a problem, or an episode. */
function violationLines({ law, reason, input }: Violation, isProblem: boolean): string[] {
  const fields = Object.entries({
    ...input,
    demands: isProblem && input.demands.length === 1 ? input.demands[0] : input.demands,
  })
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => `      ${field.padEnd(10)}  ${JSON.stringify(value).replaceAll(",", ", ")}`);
  return ["", `  ${law}: ${LAWS[law]}`, `    ${reason}`, ...fields];
}
