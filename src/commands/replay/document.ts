import { liarsOf } from "../../market/market.js";
import { columnNames } from "../../properties/describe.js";
import type { Replay, Side } from "../../properties/replay.js";
import type { Witness } from "../../properties/witness.js";
import { sumAt } from "../../support/arrays.js";
import { called } from "../../support/text.js";
import { beyondRounding, FLOAT32_GAIN_TOLERANCE } from "../../support/tolerances.js";
import { type Document, table } from "../../ui/document.js";
import { change, exact, figure } from "../../ui/format.js";

/** Truth beside lie. A star marks each false number. */
export function replayDocument(
  witness: Witness,
  { mechanism, truth, lie, holds, gain, recordedGain }: Replay,
): Document {
  const { names, sentence, truthful } = witness;
  const liars = liarsOf(witness);
  const [columns, earned] = [columnNames(names, liars), sumAt(truth.utilities, liars)];
  const column = liars.length > 1 ? "member" : "resource";
  const claimed = (value: number, real: number): string => `${exact(value)}${value === real ? "" : " *"}`;
  const gets = ({ demands, received }: Side, t: number, m: number): string =>
    figure(beyondRounding(received[t][m], demands[t][m]), 4);
  const valuations = columns.map((name, m) => [
    name,
    exact(truth.valuations[m]),
    claimed(lie.valuations[m], truth.valuations[m]),
  ]);
  const rounds = truth.demands.flatMap((needs, t) =>
    needs.map((need, m) => [
      m === 0 ? String(t + 1) : "",
      columns[m],
      exact(need),
      gets(truth, t, m),
      claimed(lie.demands[t][m], need),
      gets(lie, t, m),
    ]),
  );
  const utilities = names.agents.map((name, i) => [
    called("agent", name),
    figure(truth.utilities[i], 4),
    figure(lie.utilities[i], 4),
    change(truth.utilities[i], lie.utilities[i]),
  ]);
  const numbers = `${figure(holds ? gain : beyondRounding(gain, earned), 6)} now, ${figure(recordedGain, 6)} as recorded`;
  const why = gain > 0 ? " What is left rests on rounding or on how a tie is broken." : "";
  const isAsAudited = Math.abs(earned - truthful) <= FLOAT32_GAIN_TOLERANCE * truthful;
  const warning = `The truth earned ${figure(truthful, 6)} in the audit, so this is another mechanism or instance. To replay that one, give the same --model, --plugin or --external.`;
  return {
    title: `Replay under ${mechanism}`,
    subtitles: [`The witness says: ${sentence}`],
    finding: [
      holds ? `The gain holds: ${numbers}.` : `The gain is gone: ${numbers}.${why}`,
      ...(isAsAudited ? [] : [warning]),
    ],
    blocks: [
      table([column, "true valuation", "reported"], valuations),
      table(["round", column, "truth: asks", "gets", "lie: asks", "gets"], rounds),
      table(["utility", "truth", "lie", "change"], utilities),
    ],
  };
}
