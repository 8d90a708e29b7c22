import { z } from "zod";
import { paperSettingsSchema, paperSummarySchema } from "../../../commands/reproduce/summary.js";
import { counted, grouped } from "../../../support/text.js";
import { reproduceAnswer } from "../../answers.js";
import { seriesAt } from "../charts/series.js";
import { heading, html, note, paragraph, table } from "../html.js";
import { definePart, extensions } from "../schema.js";
import { claimSection, claimsTable } from "./claims.js";
import { figureOf, tablesSection, tradeOff } from "./paper.js";
import { commandLine, type Flag, mechanismsRow } from "./settings.js";

const PAPER =
  "Zeng, Bhatt, Koppel and Ganesh, Building Sequential Resource Allocation Mechanisms without Payments";

/** Those of the bundled paper scenarios. */
const LIES = "Lies allowed: valuations 0.1 to 1; demands 0 to 1.";

const READINGS =
  "These results rest on our readings of what the paper leaves open. An episode has 5 rounds. The paper states that an " +
  "agent has a demand in half of them. We also try a demand in all, which is what fits its SAMA(PF) rows. Checks call " +
  "these settings stated and dense. ExS-Net is a reconstruction, and a local grid stands in for the paper's search.";

const schema = z.object({
  settings: paperSettingsSchema.extend({ extensions }),
  summary: paperSummarySchema,
});

export const reproduceReport = definePart(schema, ({ settings, summary: { tables, figures, claims } }) => {
  const { seed, episodes, effort, trials, notes } = settings;
  const series = new Map(settings.mechanisms.map(({ name, label }, index) => [name, seriesAt(index, label)]));
  const labelOf = (mechanism: string): string => series.get(mechanism)?.label ?? mechanism;
  // By default the tables hold more mechanisms than the figures do.
  const wereChosen = figures.some(({ vary, results }) => results.length === vary.values.length * series.size);
  const search =
    effort === "none"
      ? "No search for lies was made."
      : `Exploitability is a lower bound: a search of up to ${grouped(trials)} trials for an agent in an episode, with the others truthful. ${LIES} A claim that held did so in what was measured, which is no proof.`;
  return {
    title: "The paper, measured",
    subtitle: PAPER,
    finding: reproduceAnswer(claims),
    blocks: [
      heading("The claims at a glance"),
      claimsTable(claims),
      note("A claim is refuted if any of its checks is, and held if all of them are."),
      html`<aside>${search}</aside>`,
      paragraph(READINGS),
      ...notes.map(paragraph),
      ...tradeOff(series, tables),
      heading("The paper's tables beside ours"),
      ...tablesSection(labelOf, tables),
      heading("The figures"),
      ...figures.flatMap((figure) => figureOf(series, figure)),
      heading("The claims, one by one"),
      ...claims.flatMap((claim, index) => claimSection(labelOf, claim, index, settings.extensions)),
      heading("To repeat it"),
      commandLine(
        "reproduce",
        [
          ...(wereChosen ? settings.mechanisms.map(({ name }): Flag => ["mechanism", name]) : []),
          ["episodes", episodes],
          ["seed", seed],
          ["effort", effort],
        ],
        settings.extensions,
      ),
      table(
        [],
        [
          [
            "Episodes",
            `${counted(episodes, "episode")} behind each table's NSW; the other counts are shares of that`,
          ],
          mechanismsRow(settings),
          ["Scenarios", [...new Set([...tables, ...figures].map(({ scenario }) => scenario))].join(", ")],
        ],
        "prose",
      ),
    ],
  };
});
