import { z } from "zod";
import { definePart, runResult, scenarioSettings } from "../schema.js";
import { caveat, flagsOf, seatsNote, settingsSection, shapeOf } from "./settings.js";
import { welfareSection } from "./welfare.js";

const schema = z.object({
  settings: scenarioSettings,
  summary: z.object({ results: z.array(runResult).min(1) }),
});

export const runReport = definePart(schema, ({ settings, summary }) => ({
  title: `Run of ${settings.scenario.name}`,
  subtitle: shapeOf(settings),
  blocks: [
    caveat(settings),
    ...seatsNote(settings),
    ...welfareSection(settings, summary.results),
    settingsSection("run", settings, flagsOf(settings)),
  ],
}));
