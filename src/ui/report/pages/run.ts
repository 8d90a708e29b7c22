import { z } from "zod";
import { runResultSchema } from "../../../commands/run/results.js";
import { settingsSchema } from "../../../commands/shared/settings.js";
import { runAnswer } from "../../answers.js";
import { definePart, extensions } from "../schema.js";
import { overviewSection } from "./overview.js";
import { caveat, flagsOf, seatsNote, settingsSection, shapeOf } from "./settings.js";
import { welfareSection } from "./welfare.js";

const schema = z.object({
  settings: settingsSchema.safeExtend({ extensions }),
  summary: z.object({ results: z.array(runResultSchema).min(1) }),
});

export const runReport = definePart(schema, ({ settings, summary }) => ({
  title: `Run of ${settings.scenario.name}`,
  subtitle: shapeOf(settings),
  finding: runAnswer(settings, summary.results),
  blocks: [
    ...seatsNote(settings),
    ...overviewSection(settings, summary.results),
    ...welfareSection(settings, summary.results),
    caveat(settings),
    settingsSection("run", settings, flagsOf(settings)),
  ],
}));
