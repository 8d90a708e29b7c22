import { z } from "zod";
import { paragraph } from "../html.js";
import { definePage, runResult, scenarioSettings } from "../schema.js";
import { caveat, seatText, settingsSection, shapeOf } from "./settings.js";
import { welfareSection } from "./welfare.js";

const schema = z.object({
  settings: scenarioSettings,
  summary: z.object({ results: z.array(runResult).min(1) }),
});

export const runReport = definePage(schema, ({ settings, summary }) => {
  const seats = settings.seats.map(seatText);
  const seated = `Welfare is measured with these strategies seated: ${seats.join(", ")}. Any other agents are truthful.`;
  return {
    title: `Run of ${settings.scenario.name}`,
    subtitle: shapeOf(settings),
    blocks: [
      caveat(settings),
      ...(seats.some((seat) => seat !== "truthful") ? [paragraph(seated)] : []),
      ...welfareSection(settings, summary.results),
      settingsSection("run", settings, []),
    ],
  };
});
