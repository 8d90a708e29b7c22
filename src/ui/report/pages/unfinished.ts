import { z } from "zod";
import { proveSettingsSchema } from "../../../commands/prove/job.js";
import { proofsNeeded } from "../../../commands/prove/results.js";
import { mechanismsSchema } from "../../../commands/shared/settings.js";
import { stat, whole } from "../../../support/schemas.js";
import { counted, grouped } from "../../../support/text.js";
import { withInterval } from "../../format.js";
import { labelOf } from "../../notes.js";
import { Html, html, note, table } from "../html.js";
import { definePart } from "../schema.js";
import type { Page } from "./report.js";

const MARK = "Unfinished";
const ADVICE = "Add --resume to the command that began the log to finish it.";
const ALARM = html`<span class="alarm">This run is unfinished.</span>`;

/** Every title says so, since a chart may be shown without its page. */
export function markedUnfinished({ title, subtitle, finding, blocks }: Page, notice: Html): Page {
  const marked = blocks.map((block) =>
    block instanceof Html
      ? block
      : { ...block, panels: block.panels.map((panel) => ({ ...panel, title: `${MARK}: ${panel.title}` })) },
  );
  return {
    title: `${MARK}: ${title}`,
    subtitle: `As planned: ${subtitle}`,
    finding: `So far: ${finding}`,
    blocks: [notice, ...marked],
  };
}

const progressSchema = z.object({
  settings: z.object({
    scenario: z.object({ episodes: whole }),
    mechanisms: mechanismsSchema,
    vary: z.object({ values: z.array(z.number()) }).optional(),
  }),
  summary: z.object({
    results: z.array(z.object({ mechanism: z.string(), efficiency: stat })),
    standings: z.unknown().optional(),
  }),
});

/** How many episodes are behind each mechanism's figures. */
export const progressNotice = definePart(progressSchema, ({ settings, summary }) => {
  const { scenario, mechanisms, vary } = settings;
  const rows = mechanisms.map(({ name, label }) => {
    const counts = summary.results.flatMap(({ mechanism, efficiency }) =>
      mechanism === name ? efficiency.n : [],
    );
    const fewest = counts.length < (vary?.values.length ?? 1) ? 0 : Math.min(...counts);
    const most = Math.max(0, ...counts);
    const done = `${fewest < most ? `${grouped(fewest)} to ` : ""}${grouped(most)}`;
    return [label, `${done} of ${counted(scenario.episodes, "episode")}${vary ? " at each value" : ""}`];
  });
  const ranks =
    summary.standings !== undefined && " Mechanisms are ranked on the episodes that all have done.";
  return html`<aside>${ALARM} Each figure is of the episodes done so far, and the rest may hold larger gains. Where the counts differ, mechanisms are not compared on the same episodes.${ranks} ${ADVICE}</aside>
${table(["Mechanism", "Done"], rows)}`;
});

const proofsSchema = z.object({
  settings: proveSettingsSchema,
  summary: z.object({ results: z.array(z.object({ mechanism: z.string(), proofs: whole })) }),
});

/** How many of each mechanism's proofs are done. */
export const proofsNotice = definePart(proofsSchema, ({ settings, summary: { results } }) => {
  const rows = settings.coverage.map((coverage) => {
    const { mechanism } = coverage;
    const done = results.find((result) => result.mechanism === mechanism)?.proofs ?? 0;
    return [
      labelOf(settings, mechanism),
      `${grouped(done)} of ${counted(proofsNeeded(coverage, settings), "proof")}`,
    ];
  });
  return html`<aside>${ALARM} A mechanism's ceiling is ∞ until all of its proofs are done, and the rest may hold larger gains. A mean is of the episodes in which every liar is done. ${ADVICE}</aside>
${table(["Mechanism", "Done"], rows)}`;
});

const studiesSchema = z.object({
  summary: z.object({
    results: z.array(
      z.object({
        study: z.string(),
        mechanism: z.string(),
        nsw: stat,
        efficiency: stat,
        exploitability: z.object({ full: stat }),
      }),
    ),
  }),
});

/** A reproduction's claims and figures need all of its work, so until then it has only this table. */
export const unfinishedReproduction = definePart(studiesSchema, ({ summary }): Page => {
  const rows = summary.results.map(({ study, mechanism, nsw, efficiency, exploitability: { full } }) => [
    `${study}: ${mechanism}`,
    grouped(efficiency.n),
    ...[nsw, efficiency].map((value) => withInterval(value)),
    grouped(full.n),
    withInterval(full),
  ]);
  return {
    title: `${MARK}: The paper, measured`,
    subtitle: "What has been measured so far",
    finding: "No claim is judged until the work is finished.",
    blocks: [
      html`<aside>${ALARM} ${ADVICE}</aside>`,
      table(["Study", "Episodes", "NSW", "Efficiency", "Episodes searched", "Full exploitability"], rows),
      note("Means over episodes, with 95% intervals in brackets. Exploitability is a lower bound."),
    ],
  };
});
