import { flagWords, withFlags } from "../../support/shell.js";
import { counted, grouped } from "../../support/text.js";
import {
  type Block,
  type Blocks,
  blocksOf,
  code,
  type Document,
  details,
  note,
  pageOnly,
  paragraph,
  section,
  subsection,
  type TableCell,
  table,
} from "../../ui/document.js";
import { figure, withInterval } from "../../ui/format.js";
import { trustNote } from "../shared/blocks/intervals.js";
import { mechanismsRow } from "../shared/blocks/scenario.js";
import { witnessBlocks } from "../shared/blocks/witness.js";
import { labelOf } from "../shared/notes.js";
import type { Exhibit } from "./exhibits.js";
import { comparisonChart, figureExhibit, pairsOf, tableExhibits, tradeOffChart } from "./exhibits.js";
import type { Check, Claim, PaperSettings, PaperSummary } from "./summary.js";
import { verdictSchema } from "./summary.js";

const PAPER =
  "Zeng, Bhatt, Koppel and Ganesh, Building Sequential Resource Allocation Mechanisms without Payments";

/** The bounds on lies in the paper's bundled scenarios. */
const LIES = "Lies allowed: valuations 0.1 to 1; demands 0 to 1.";

const READINGS =
  "These results rest on our readings of what the paper leaves open. It gives no horizon; we use 5 rounds. It states " +
  "that an agent has a demand in half of them. We also try a demand in all, which is what fits its SAMA(PF) rows. " +
  "Checks call these settings stated and dense. ExS-Net is our reconstruction. The local grid is our reading of the " +
  "paper's search, and moves one reported number by up to 0.2. In brackets is a 95% interval.";

const TONES = { held: "calm", refuted: "alarm", undecided: undefined } as const;

export function reproduceDocument(
  settings: PaperSettings,
  summary: PaperSummary,
  extensions: string[],
): Document {
  const { seed, effort, trials, notes } = settings;
  const { tables, figures, claims } = summary;
  const search =
    effort === "none"
      ? "No search for lies was made."
      : `Exploitability is a lower bound: a search of up to ${grouped(trials)} trials for an agent in an episode, with the others truthful. ${LIES} A claim that held did so in what was measured, which is no proof.`;
  const shown = ({ name, sample, block }: Exhibit): Block => subsection(`${name}, ${sample}`, block);
  return {
    title: "The paper, measured",
    subtitles: [PAPER, `seed ${seed} · effort ${effort}`],
    finding: [reproduceAnswer(claims)],
    highlights: [section("The claims at a glance", claims.length > 0 && verdictTable(claims))],
    blocks: blocksOf(
      paragraph(search, "caveat"),
      [READINGS, ...notes].map((text) => paragraph(text)),
      note(trustNote(tables.flatMap(({ results }) => results))),
      section("Welfare against exploitability", tradeOffChart(settings, tables)),
      section(
        "The paper's tables beside ours",
        pairsOf(tables).map((pair) => [
          subsection(`Table ${pair[0].number}, ${pair[0].shape}`, comparisonChart(settings, pair)),
          tableExhibits(settings, pair).map(shown),
        ]),
      ),
      section(
        "The figures",
        figures.map((each) => shown(figureExhibit(settings, each))),
      ),
      section(
        "The claims, one by one",
        claims.map((claim, k) => claimSection(settings, claim, k + 1, extensions)),
      ),
      pageOnly(repeatBlocks(settings, summary, extensions)),
    ),
  };
}

export function reproduceAnswer(claims: Claim[]): string {
  if (claims.length === 0) return "No claim is judged until the work is finished.";
  const counts = verdictSchema.options.map(
    (verdict) => `${grouped(claims.filter((claim) => claim.verdict === verdict).length)} ${verdict}`,
  );
  return `Of ${counted(claims.length, "claim")}, the paper's and our own: ${counts.join(", ")}.`;
}

function verdictTable(claims: Claim[]): Blocks {
  const rows = claims.map(({ statement, verdict, checks }, k) => [
    { text: verdict, tone: TONES[verdict] },
    `${checks.filter((check) => check.verdict === "held").length}/${checks.length}`,
    { text: statement, link: `claim-${k + 1}` },
  ]);
  return [
    table(["verdict", "held", "claim"], rows, { wordsFrom: 2 }),
    note("A claim is refuted if any of its checks is, and held if all of them are."),
  ];
}

function claimSection(settings: PaperSettings, claim: Claim, number: number, extensions: string[]): Block {
  const { source, statement, verdict, method, checks } = claim;
  const isBounded = checks.some(({ bound }) => bound !== 0);
  const row = (check: Check): TableCell[] => [
    check.setting,
    labelOf(settings, check.mechanism),
    measuredText(check),
    ...(isBounded ? [`of ${figure(check.bound)}`] : []),
    { text: check.verdict, tone: TONES[check.verdict] },
    check.remark,
  ];
  const byQuantity = [...new Set(checks.map(({ quantity }) => quantity))].map((quantity) => [
    paragraph(`${quantity.charAt(0).toUpperCase()}${quantity.slice(1)}${isBounded ? ", of the bound" : ""}:`),
    table([], checks.filter((check) => check.quantity === quantity).map(row), {
      wordsFrom: isBounded ? 5 : 4,
    }),
  ]);
  const title = { text: `${verdict.toUpperCase()}. ${source}: ${statement}.`, tone: TONES[verdict] };
  const body = checks.length > 0 ? [note(method), byQuantity] : note("It was not measured.");
  return {
    ...subsection(title, body, evidenceBlocks(claim, `witness-${number}`, extensions)),
    id: `claim-${number}`,
  };
}

/** A check's figure, with its interval if it is a mean. */
function measuredText({ measured, margin, ci95 }: Check): string {
  if (measured === null || margin === null) return figure(measured);
  return withInterval({ mean: measured, ci95: ci95 ?? [measured - margin, measured + margin] });
}

function evidenceBlocks({ evidence }: Claim, chartName: string, extensions: string[]): Blocks {
  if (!evidence) return [];
  const sentence = `Witness. ${evidence.sentence}`;
  if (evidence.kind === "lie") return witnessBlocks(chartName, evidence.witness, sentence);
  return [
    paragraph(sentence, "quote"),
    evidence.kind === "command"
      ? code(withFlags(evidence.command, extensions))
      : details("The witness", code(JSON.stringify(evidence.witness))),
  ];
}

function repeatBlocks(
  settings: PaperSettings,
  { tables, figures }: PaperSummary,
  extensions: string[],
): Block {
  const { seed, episodes, effort, mechanisms } = settings;
  // By default the tables hold more mechanisms than the figures do.
  const wereChosen = figures.some(
    ({ vary, results }) => results.length === vary.values.length * mechanisms.length,
  );
  const words = flagWords({
    mechanism: wereChosen && mechanisms.map(({ name }) => name),
    episodes,
    seed,
    effort,
  });
  const rows = [
    [
      "Episodes",
      `${counted(episodes, "episode")} behind each table's NSW; the other counts are shares of that`,
    ],
    mechanismsRow(settings),
    ["Scenarios", [...new Set([...tables, ...figures].map(({ scenario }) => scenario))].join(", ")],
  ];
  return section(
    "To repeat it",
    code(withFlags("sama-arena reproduce", [...words, ...extensions])),
    table([], rows, { wordsFrom: 1 }),
  );
}
