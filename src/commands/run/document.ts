import { blocksOf, type Document } from "../../ui/document.js";
import { repeatSection, seatsNote, subtitlesOf } from "../shared/blocks/scenario.js";
import type { Settings } from "../shared/settings.js";
import { runAnswer } from "./finding.js";
import { overviewSection } from "./overview.js";
import type { RunSummary } from "./summary.js";
import { meansNotes, welfareSection } from "./welfare.js";

export function runDocument(settings: Settings, { results }: RunSummary, extensions: string[]): Document {
  return {
    title: `Run of ${settings.scenario.name}`,
    subtitles: subtitlesOf(settings),
    finding: [runAnswer(settings, results)],
    blocks: blocksOf(
      seatsNote(settings),
      overviewSection(settings, results),
      welfareSection(settings, results),
      meansNotes(settings, results),
      repeatSection(settings, { command: "run", extensions }),
    ),
  };
}
