import { z } from "zod";
import { heading, html } from "../html.js";
import { definePage } from "../schema.js";

export const reproduceReport = definePage(
  z.object({ settings: z.unknown(), summary: z.unknown() }),
  ({ settings, summary }) => ({
    title: "The paper, reproduced",
    subtitle: "The results as data",
    blocks: [
      heading("Results"),
      html`<pre>${JSON.stringify(summary)}</pre>`,
      heading("Settings"),
      html`<pre>${JSON.stringify(settings)}</pre>`,
    ],
  }),
);
