import { z } from "zod";
import { leftOutSentence } from "../../tables/incomplete.js";
import { type Html, html } from "../html.js";
import { definePart } from "../schema.js";
import type { Page } from "./report.js";

const schema = z.object({
  summary: z.object({
    failures: z.array(z.object({ mechanism: z.string(), value: z.number().optional() })).optional(),
  }),
});

/** Names the results that failed, if any did. */
export const failureNotice = definePart(
  schema,
  ({ summary: { failures } }) =>
    failures && html`<aside><span class="alarm">Incomplete.</span> ${leftOutSentence(failures)}</aside>`,
);

export function markedIfIncomplete(page: Page, notice?: Html): Page {
  return notice ? { ...page, title: `Incomplete: ${page.title}`, blocks: [notice, ...page.blocks] } : page;
}
