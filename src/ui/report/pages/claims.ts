import { type Claim, verdictSchema } from "../../../commands/reproduce/summary.js";
import { withFlags } from "../../../support/shell.js";
import { figure } from "../../format.js";
import { measuredIn } from "../../tables/reproduce.js";
import { folded, type Html, html, note, shell, table } from "../html.js";
import type { LabelOf } from "./paper.js";
import type { Block } from "./report.js";
import { witnessSection } from "./witness.js";

const TONES = { held: "calm", refuted: "alarm", undecided: "" };

function shown(verdict: Claim["verdict"]): Html {
  return html`<span class="verdict ${TONES[verdict]}">${verdict}</span>`;
}

export function claimsTable(claims: Claim[]): Html {
  const rows = claims.map(({ source, statement, verdict, checks }, index) => [
    html`<a href="#claim-${index + 1}">${statement}</a> <span class="note">(${source})</span>`,
    html`${shown(verdict)}<div class="note">${tally(checks)}</div>`,
  ]);
  return table(["Claim", "Verdict, and its checks"], rows, "prose");
}

function tally(checks: Claim["checks"]): string {
  const parts = verdictSchema.options.flatMap((option) => {
    const { length } = checks.filter((check) => check.verdict === option);
    return length > 0 ? `${length} ${option}` : [];
  });
  return parts.join(", ") || "not measured";
}

export function claimSection(labelOf: LabelOf, claim: Claim, index: number, extensions: string[]): Block[] {
  const rows = claim.checks.map(
    ({ setting, mechanism, verdict, quantity, measured, margin, ci95, bound, remark }) => [
      `${labelOf(mechanism)}, ${setting}`,
      shown(verdict),
      measuredIn({ measured, margin, ci95 }),
      figure(bound),
      html`<div class="words">${quantity}${remark && `; ${remark}`}</div>`,
    ],
  );
  return [
    html`<h3 id="claim-${index + 1}">${claim.statement}: ${shown(claim.verdict)}</h3>`,
    note(`${claim.source}. ${claim.method}`),
    ...(rows.length > 0
      ? [table(["Setting", "Verdict", "Measured", "Bound", html`<div class="words">Of what</div>`], rows)]
      : []),
    ...evidenceOf(claim, `witness-${index + 1}`, extensions),
  ];
}

function evidenceOf({ evidence }: Claim, name: string, extensions: string[]): Block[] {
  if (!evidence) return [];
  if (evidence.kind === "lie")
    return witnessSection(name, { ...evidence.witness, sentence: evidence.sentence });
  const quotation = html`<blockquote>${evidence.sentence}</blockquote>`;
  return evidence.kind === "command"
    ? [quotation, shell(withFlags(evidence.command, extensions))]
    : [quotation, folded("The witness", html`<pre><code>${JSON.stringify(evidence.witness)}</code></pre>`)];
}
