import { commandOn } from "../../support/shell.js";
import { grouped } from "../../support/text.js";
import { type Checkpoint, overall } from "../../training/train.js";
import { figure, percent } from "../format.js";
import { tabulate } from "../layout.js";

export function progressLine(checkpoint: Checkpoint, steps: number): string {
  const { step, epsilon, multipliers } = checkpoint;
  const { welfare, exploitability } = overall(checkpoint);
  const range = [Math.min(...multipliers), Math.max(...multipliers)].map((value) => figure(value, 2));
  return [
    `${String(step).padStart(String(steps).length)}/${steps}`,
    `NSW ${percent(welfare).padStart(4)} of PF`,
    `exploitability ${figure(exploitability).padEnd(7)} (ε ${epsilon})`,
    `γ ${range.join(" to ")}`,
  ].join("  ");
}

export function trainingTable(
  { step, epsilon, scores }: Checkpoint,
  file: string,
  input: string,
  traceFlags: string[],
): string[] {
  const rows = scores.map(({ scenario, mechanism, welfare, exploitability }) => [
    scenario,
    mechanism,
    percent(welfare),
    figure(exploitability) + (exploitability > epsilon ? ", above ε" : ""),
  ]);
  const advice = "It is still the equal shares that training starts from. Raise --epsilon or --steps.";
  return [
    `Wrote ${file}: the best model under ε = ${epsilon}, from step ${grouped(step)}.`,
    ...(step === 0 ? [advice] : []),
    "",
    ...tabulate([["scenario", "mechanism", "NSW of PF", "exploitability"], ...rows]),
    "",
    "That is the trainer's own attack. An audit searches harder:",
    `  ${commandOn("audit", input, ["--mechanism", scores[0].mechanism, "--model", file, ...traceFlags])}`,
  ];
}
