import { z } from "zod";
import { withFlags } from "../../../scenario/shell.js";
import { figure } from "../../format.js";
import { measuredIn } from "../../paper-table.js";
import { folded, type Html, html, note, shell, table } from "../html.js";
import type { Block } from "../report.js";
import { measured, stat } from "../schema.js";
import type { LabelOf } from "./paper.js";
import { witnessSchema, witnessSection } from "./witness.js";

const verdict = z.enum(["held", "refuted", "undecided"]);
const sentence = z.string();

export const claimSchema = z.object({
  source: z.string(),
  statement: z.string(),
  verdict,
  method: z.string(),
  checks: z.array(
    z.object({
      setting: z.string(),
      mechanism: z.string(),
      verdict,
      quantity: z.string(),
      measured,
      margin: measured,
      ci95: stat.shape.ci95.optional(),
      bound: measured,
      remark: z.string(),
    }),
  ),
  evidence: z
    .discriminatedUnion("kind", [
      z.object({ kind: z.literal("lie"), sentence, witness: witnessSchema }),
      z.object({ kind: z.literal("command"), sentence, command: z.string() }),
      z.object({ kind: z.literal("correction"), sentence, witness: z.record(z.string(), z.unknown()) }),
    ])
    .nullable(),
});

type Claim = z.output<typeof claimSchema>;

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
  const parts = verdict.options.flatMap((option) => {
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
