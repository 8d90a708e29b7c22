import type { RunSummary } from "../../commands/run/job.js";
import type { Settings } from "../../commands/shared/settings.js";
import { withInterval } from "../format.js";
import { PROSE_WIDTH, tabulateWithin, wrap } from "../layout.js";
import { measureColumns } from "../measures.js";
import { episodesOf, headline, labelOf, searchNote, termsLines, trustNote } from "../notes.js";
import { WELFARE_NOTE } from "../overview.js";
import { overviewLines, paretoLines } from "./overview.js";

export function runTable(settings: Settings, { results }: RunSummary): string[] {
  const searched = settings.search.agents > 0;
  const columns = measureColumns(settings, results);
  const rows = results.map((result) => [
    labelOf(settings, result.mechanism),
    ...columns.map(({ cell }) => cell(result)),
  ]);
  const exploits = results.map(({ mechanism, exploitability }) => [
    labelOf(settings, mechanism),
    ...(exploitability ? [withInterval(exploitability.full), withInterval(exploitability.online)] : []),
  ]);
  const seats = settings.seats.map(({ name }) => name);
  const seated = seats.some((name) => name !== "truthful")
    ? ` Seats: ${seats.join(", ")}; any others are truthful.`
    : "";
  const episodes = episodesOf(results);
  return [
    headline(settings),
    ...termsLines(settings),
    ...overviewLines(settings, results),
    "",
    ...tabulateWithin(PROSE_WIDTH, [["mechanism", ...columns.map(({ short }) => short)], ...rows]),
    ...(searched
      ? ["", ...tabulateWithin(PROSE_WIDTH, [["exploitability", "full", "online"], ...exploits])]
      : []),
    "",
    ...wrap(
      `Means over ${episodes}, with 95% intervals.${seated} ${WELFARE_NOTE} ${searchNote(settings)}`,
      PROSE_WIDTH,
    ),
    ...trustNote(results),
    ...paretoLines(settings, results),
  ];
}
