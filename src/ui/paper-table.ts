import type {
  Check,
  Claim,
  PaperFigure,
  PaperResult,
  PaperSettings,
  PaperSummary,
  PaperTable,
  Printed,
} from "../arena/paper/summary.js";
import { marginOf } from "../arena/paper/verdict.js";
import type { Stat } from "../market/statistics.js";
import { withFlags } from "../scenario/shell.js";
import { count, counted, figure, percent, withMargin } from "./format.js";
import { tabulate, wrap } from "./layout.js";
import { PROSE_WIDTH } from "./run-table.js";
import { sweepCharts } from "./sweep-charts.js";

const READINGS =
  "The paper gives no horizon; we use 5 rounds. As stated, a demand is present half of the time; dense, always, " +
  "which is what fits the printed SAMA(PF) rows. ExS-Net is our reconstruction. Beside a mean is half its 95% " +
  "interval. Exploitability is a lower bound; the local grid is our reading of the paper's search, and moves one " +
  "reported number by up to 0.2.";

export function paperHeadline({ seed, effort }: PaperSettings): string {
  return `Zeng et al., printed beside measured  seed ${seed}  effort ${effort}`;
}

export function paperTable(
  settings: PaperSettings,
  { tables, figures, claims }: PaperSummary,
  extensions: string[] = [],
): string[] {
  return [
    paperHeadline(settings),
    "",
    ...wrap(READINGS, PROSE_WIDTH),
    ...[
      ...tableParts(settings, tables),
      ...figures.map((drawn) => figureLines(settings, drawn)),
      ...claims.map((claim) => claimLines(settings, claim, extensions)),
      verdictLines(claims),
    ].flatMap((lines) => ["", ...lines]),
  ];
}

/** For each of the paper's tables, one of welfare and one of exploitability: printed, stated and dense side by side. */
export function tableParts(settings: PaperSettings, tables: PaperTable[]): string[][] {
  return [1, 2].flatMap((wanted) => {
    const [stated, dense] = tables.filter(({ number }) => number === wanted);
    const title = `Table ${wanted}, ${stated.shape}`;
    const rows = (cells: (printed: Printed | null, measured: PaperResult[]) => string[]): string[][] =>
      stated.results.map((result, k) => [
        labelIn(settings, result.mechanism),
        ...cells(result.printed, [result, dense.results[k]]),
      ]);
    const { efficiency, exploitability } = stated.results[0];
    const welfare = [
      `${title}: NSW, then the share of the budget used, over ${counted(efficiency.n, "episode")}`,
      ...tabulate([
        ["", "paper", "stated", "dense", "paper", "stated", "dense"],
        ...rows((printed, measured) => [
          figure(printed?.nsw.mean),
          ...measured.map(({ nsw }) => withMargin(nsw)),
          percent(printed?.efficiency.mean),
          ...measured.map((result) => percent(result.efficiency.mean)),
        ]),
        ["Hindsight", figure(null), withMargin(stated.hindsightNsw), withMargin(dense.hindsightNsw)],
      ]),
    ];
    if (!exploitability) return [welfare];
    const gains = [
      `${title}: full exploitability, over ${counted(exploitability.full.n, "episode")}`,
      ...tabulate([
        ["", "", "stated", "", "dense", ""],
        ["", "paper", "grid", "our search", "grid", "our search"],
        ...rows((printed, measured) => [
          gain(printed?.exploitability.mean),
          ...measured.flatMap(({ exploitability }) =>
            exploitability ? [gain(exploitability.grid.mean), gainWithMargin(exploitability.full)] : [],
          ),
        ]),
      ]),
    ];
    return [welfare, gains];
  });
}

const SMALLEST_SHOWN = 0.0005;

/** Gains here are under 1, so fixed decimals line up. Only a gain of nothing at all is shown as 0. */
function gain(value: number | null | undefined): string {
  return value && value >= SMALLEST_SHOWN ? value.toFixed(3) : value ? "<0.001" : figure(value);
}

function gainWithMargin(stat: Stat): string {
  const margin = marginOf(stat);
  return margin && margin >= SMALLEST_SHOWN ? `${gain(stat.mean)} ±${margin.toFixed(3)}` : gain(stat.mean);
}

export function figureLines(settings: PaperSettings, drawn: PaperFigure): string[] {
  const { number, shape, results } = drawn;
  const mechanisms = settings.mechanisms.filter(({ name }) =>
    results.some(({ mechanism }) => mechanism === name),
  );
  const { efficiency, exploitability } = results[0];
  const searched = exploitability ? `, ${count(exploitability.full.n)} searched` : "";
  return [
    `Figure ${number}, ${shape}, dense generator: at each value ${counted(efficiency.n, "episode")}${searched}`,
    ...sweepCharts(drawn, mechanisms),
  ];
}

function claimLines(
  settings: PaperSettings,
  { source, statement, verdict, method, checks, evidence }: Claim,
  extensions: string[],
): string[] {
  const row = ({ setting, mechanism, measured, margin, bound, verdict, remark }: Check): string[] => [
    `  ${setting}`,
    labelIn(settings, mechanism),
    margin ? `${figure(measured)} ±${figure(margin, 2)}` : figure(measured),
    ...(bounded ? [`of ${figure(bound)}`] : []),
    verdict,
    remark,
  ];
  const bounded = checks.some(({ bound }) => bound !== 0);
  const quantities = [...new Set(checks.map(({ quantity }) => quantity))];
  const groups = quantities.flatMap((quantity) => [
    `${quantity[0].toUpperCase()}${quantity.slice(1)}${bounded ? ", of the bound" : ""}:`,
    ...tabulate(checks.filter((check) => check.quantity === quantity).map(row), 48),
  ]);
  return [
    ...wrap(`${verdict.toUpperCase()}. ${source}: ${statement}.`, PROSE_WIDTH),
    ...(checks.length > 0 ? [...wrap(method, PROSE_WIDTH), ...groups] : ["It was not measured."]),
    ...(evidence ? wrap(`Witness. ${evidence.sentence}`, PROSE_WIDTH) : []),
    ...(evidence?.kind === "command" ? [`  ${withFlags(evidence.command, extensions)}`] : []),
  ];
}

/** Each claim on a line, with how many of its checks held. */
export function verdictLines(claims: Claim[]): string[] {
  const rows = claims.map(({ statement, verdict, checks }) => [
    verdict,
    `${checks.filter((check) => check.verdict === "held").length}/${checks.length}`,
    statement,
  ]);
  return tabulate([["verdict", "held", "claim"], ...rows], PROSE_WIDTH);
}

function labelIn({ mechanisms }: PaperSettings, mechanism: string): string {
  return mechanisms.find(({ name }) => name === mechanism)?.label ?? mechanism;
}
