import type {
  Check,
  Claim,
  PaperFigure,
  PaperSettings,
  PaperSummary,
  PaperTable,
} from "../arena/paper/summary.js";
import type { Stat } from "../market/statistics.js";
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
  return `Zeng, Bhatt, Koppel and Ganesh, printed beside measured  seed ${seed}  effort ${effort}`;
}

export function paperTable(settings: PaperSettings, { tables, figures, claims }: PaperSummary): string[] {
  return [
    paperHeadline(settings),
    "",
    ...wrap(READINGS, PROSE_WIDTH),
    ...[
      ...tables.map((table) => tableLines(settings, table)),
      ...figures.map((drawn) => figureLines(settings, drawn)),
      ...claims.map((claim) => claimLines(settings, claim)),
      verdictLines(claims),
    ].flatMap((lines) => ["", ...lines]),
  ];
}

export function tableLines(settings: PaperSettings, table: PaperTable): string[] {
  const { number, shape, generator, results, hindsightNsw } = table;
  const searched = results[0].exploitability?.full;
  const rows = results.map(({ mechanism, nsw, efficiency, exploitability, printed }) => [
    labelIn(settings, mechanism),
    figure(printed?.nsw.mean),
    withMargin(nsw),
    percent(printed?.efficiency.mean),
    percent(efficiency.mean),
    figure(printed?.exploitability.mean, 2),
    ...(exploitability ? [figure(exploitability.grid.mean, 2), gainWithMargin(exploitability.full)] : []),
  ]);
  const [groups, ...lines] = tabulate([
    ["", "NSW", "", "used", "", "exploit", ...(searched ? ["", ""] : [])],
    ["", "paper", "measured", "paper", "ours", "paper", ...(searched ? ["grid", "our search"] : [])],
    ...rows,
    ["Hindsight", figure(null), withMargin(hindsightNsw)],
  ]);
  return [
    `Table ${number}, ${shape}, ${generator} generator: ${effortOf(results[0].efficiency, searched)}`,
    groups.replace(/exploit$/, "exploitability"),
    ...lines,
  ];
}

/** Gains are of the order of 1 at most, so three decimals line up, and fit 80 columns. */
function gainWithMargin({ mean, ci95: [low, high] }: Stat): string {
  if (!mean || low === null || high === null) return figure(mean, 2);
  return mean < 0.001 ? figure(mean, 1) : `${mean.toFixed(3)} ±${((high - low) / 2).toFixed(3)}`;
}

export function figureLines(settings: PaperSettings, drawn: PaperFigure): string[] {
  const { number, shape, results } = drawn;
  const mechanisms = settings.mechanisms.filter(({ name }) =>
    results.some(({ mechanism }) => mechanism === name),
  );
  const { efficiency, exploitability } = results[0];
  return [
    `Figure ${number}, ${shape}, dense generator: at each value ${effortOf(efficiency, exploitability?.full)}`,
    ...sweepCharts(drawn, mechanisms),
  ];
}

function effortOf(played: Stat, searched?: Stat): string {
  return `${counted(played.n, "episode")}${searched ? `, ${count(searched.n)} searched` : ""}`;
}

function claimLines(
  settings: PaperSettings,
  { source, statement, verdict, method, checks, evidence }: Claim,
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
    ...(evidence?.kind === "command" ? [`  ${evidence.command}`] : []),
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
