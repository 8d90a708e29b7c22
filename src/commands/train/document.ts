import { commandOn } from "../../support/shell.js";
import { grouped } from "../../support/text.js";
import { type Checkpoint, overall } from "../../training/train.js";
import { blocksOf, code, type Document, paragraph, table } from "../../ui/document.js";
import { figure, percent } from "../../ui/format.js";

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

export function trainingDocument(
  { step, epsilon, scores }: Checkpoint,
  file: string,
  input: string,
  traceFlags: string[],
): Document {
  const rows = scores.map(({ scenario, mechanism, welfare, exploitability }) => [
    scenario,
    mechanism,
    percent(welfare),
    figure(exploitability) + (exploitability > epsilon ? ", above ε" : ""),
  ]);
  const advice = "It is still the equal shares that training starts from. Raise --epsilon or --steps.";
  const audit = commandOn("audit", input, [
    "--mechanism",
    scores[0].mechanism,
    "--model",
    file,
    ...traceFlags,
  ]);
  return {
    title: `Wrote ${file}: the best model under ε = ${epsilon}, from step ${grouped(step)}.`,
    subtitles: [],
    finding: step === 0 ? [advice] : [],
    blocks: blocksOf(
      table(["scenario", "mechanism", "NSW of PF", "exploitability"], rows),
      paragraph("That is the trainer's own attack. An audit searches harder:"),
      code(audit),
    ),
  };
}
