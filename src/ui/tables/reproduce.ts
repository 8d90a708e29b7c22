import type {
  Check,
  Claim,
  PaperFigure,
  PaperResult,
  PaperSettings,
  PaperSummary,
  PaperTable,
  Printed,
} from "../../commands/reproduce/summary.js";
import { withFlags } from "../../support/shell.js";
import { counted, grouped } from "../../support/text.js";
import { figure, percent, withInterval } from "../format.js";
import { PROSE_WIDTH, tabulate, tabulateWithin, wrap } from "../layout.js";
import { labelOf, trustNote } from "../notes.js";
import { sweepCharts } from "./sweep-charts.js";

const READINGS =
  "The paper gives no horizon; we use 5 rounds. It states that an agent has a demand in half of them. We also try a " +
  "demand in all, which is what fits its SAMA(PF) rows. Checks call these settings stated and dense. ExS-Net is our " +
  "reconstruction. In brackets is a 95% interval. Exploitability is a lower bound; the local grid is our reading of " +
  "the paper's search, and moves one reported number by up to 0.2.";
const GENERATOR_HEAD = "Rounds with demand";

export function paperHeadline({ seed, effort }: PaperSettings): string {
  return `Zeng et al.'s results beside ours  seed ${seed}  effort ${effort}`;
}

export function reproduceTable(
  settings: PaperSettings,
  { tables, figures, claims }: PaperSummary,
  extensions: string[] = [],
): string[] {
  return [
    paperHeadline(settings),
    "",
    ...wrap(READINGS, PROSE_WIDTH),
    ...trustNote(tables.flatMap(({ results }) => results)),
    ...[
      ...tableParts(settings, tables),
      ...figures.map((drawn) => figureLines(settings, drawn)),
      ...claims.map((claim) => claimLines(settings, claim, extensions)),
      verdictLines(claims),
    ].flatMap((lines) => ["", ...lines]),
  ];
}

/** For each of the paper's tables, NSW, the budget used and exploitability, as printed and under each generator. */
export function tableParts(settings: PaperSettings, tables: PaperTable[]): string[][] {
  return [1, 2].flatMap((wanted) => {
    const [stated, dense] = tables.filter(({ number }) => number === wanted);
    const title = `Table ${wanted}, ${stated.shape}`;
    const rows = (cells: (printed: Printed | null, measured: PaperResult[]) => string[]): string[][] =>
      stated.results.map((result, k) => [
        labelOf(settings, result.mechanism),
        ...cells(result.printed, [result, dense.results[k]]),
      ]);
    const { efficiency, exploitability } = stated.results[0];
    const episodes = counted(efficiency.n, "episode");
    const head = [
      [GENERATOR_HEAD, "", "half", "all"],
      ["", "paper", "ours", "ours"],
    ];
    const welfare = [
      `${title}: NSW, over ${episodes}`,
      ...tabulateWithin(PROSE_WIDTH, [
        ...head,
        ...rows((printed, measured) => [
          figure(printed?.nsw.mean),
          ...measured.map(({ nsw }) => withInterval(nsw)),
        ]),
        ["Hindsight", figure(null), withInterval(stated.hindsightNsw), withInterval(dense.hindsightNsw)],
      ]),
    ];
    const used = [
      `${title}: the share of the budget used, over ${episodes}`,
      ...tabulate([
        ...head,
        ...rows((printed, measured) => [printed, ...measured].map((each) => percent(each?.efficiency.mean))),
      ]),
    ];
    if (!exploitability) return [welfare, used];
    const gains = [
      `${title}: full exploitability, over ${counted(exploitability.full.n, "episode")}`,
      ...tabulateWithin(PROSE_WIDTH, [
        [GENERATOR_HEAD, "", "half", "half", "all", "all"],
        ["", "paper", "grid", "our search", "grid", "our search"],
        ...rows((printed, measured) => [
          gain(printed?.exploitability.mean),
          ...measured.flatMap(({ exploitability }) =>
            exploitability ? [gain(exploitability.grid.mean), withInterval(exploitability.full, gain)] : [],
          ),
        ]),
      ]),
    ];
    return [welfare, used, gains];
  });
}

const SMALLEST_SHOWN = 0.0005;

/** Gains here are under 1, so fixed decimals line up. Only a gain of nothing at all is shown as 0. */
function gain(value: number | null | undefined): string {
  return value && value >= SMALLEST_SHOWN ? value.toFixed(3) : value ? "<0.001" : figure(value);
}

/** A check's figure, with its interval if it is a mean. */
export function measuredIn({ measured, margin, ci95 }: Pick<Check, "measured" | "margin" | "ci95">): string {
  if (measured === null || margin === null) return figure(measured);
  return withInterval({ mean: measured, ci95: ci95 ?? [measured - margin, measured + margin] });
}

export function figureLines(settings: PaperSettings, drawn: PaperFigure): string[] {
  const { number, shape, results } = drawn;
  const mechanisms = settings.mechanisms.filter(({ name }) =>
    results.some(({ mechanism }) => mechanism === name),
  );
  const { efficiency, exploitability } = results[0];
  const searched = exploitability ? `, ${grouped(exploitability.full.n)} searched` : "";
  return [
    `Figure ${number}, ${shape}, with demand in all rounds: at each value ${counted(efficiency.n, "episode")}${searched}`,
    ...sweepCharts(drawn, mechanisms),
  ];
}

function claimLines(
  settings: PaperSettings,
  { source, statement, verdict, method, checks, evidence }: Claim,
  extensions: string[],
): string[] {
  const row = (check: Check): string[] => [
    `  ${check.setting}`,
    labelOf(settings, check.mechanism),
    measuredIn(check),
    ...(bounded ? [`of ${figure(check.bound)}`] : []),
    check.verdict,
    check.remark,
  ];
  const bounded = checks.some(({ bound }) => bound !== 0);
  const quantities = [...new Set(checks.map(({ quantity }) => quantity))];
  const groups = quantities.flatMap((quantity) => [
    `${quantity[0].toUpperCase()}${quantity.slice(1)}${bounded ? ", of the bound" : ""}:`,
    ...tabulateWithin(PROSE_WIDTH, checks.filter((check) => check.quantity === quantity).map(row), 48),
  ]);
  return [
    ...wrap(`${verdict.toUpperCase()}. ${source}: ${statement}.`, PROSE_WIDTH),
    ...(checks.length > 0 ? [...wrap(method, PROSE_WIDTH), ...groups] : ["It was not measured."]),
    ...(evidence ? wrap(`Witness. ${evidence.sentence}`, PROSE_WIDTH) : []),
    ...(evidence?.kind === "command" ? [`  ${withFlags(evidence.command, extensions)}`] : []),
  ];
}

/** Each claim on a line, with how many of its checks held. */
function verdictLines(claims: Claim[]): string[] {
  const rows = claims.map(({ statement, verdict, checks }) => [
    verdict,
    `${checks.filter((check) => check.verdict === "held").length}/${checks.length}`,
    statement,
  ]);
  return tabulate([["verdict", "held", "claim"], ...rows], PROSE_WIDTH);
}
