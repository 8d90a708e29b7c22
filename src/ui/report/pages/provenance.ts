import { z } from "zod";
import { Fingerprint } from "../../../runner/log/fingerprint.js";
import { html, table } from "../html.js";
import { definePart } from "../schema.js";

const KINDS = [
  ["plugins", "Plug-ins"],
  ["externals", "External mechanisms"],
  ["model", "Model"],
  ["bundledModels", "Bundled models"],
] as const;

/** The release, plug-ins and models behind a result, if they are known. */
export const provenance = definePart(z.object({ fingerprint: Fingerprint.optional() }), ({ fingerprint }) => {
  if (!fingerprint) return html``;
  const rows = KINDS.filter(([kind]) => fingerprint[kind].length > 0).map(([kind, title]) => [
    title,
    fingerprint[kind].map(({ name, digest }) => html`<div>${name}, with digest <code>${digest}</code></div>`),
  ]);
  return table([], [["Release", `sama-arena ${fingerprint.program}`], ...rows], "prose");
});
