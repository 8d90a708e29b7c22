import { documentOf, unfinishedDocumentOf } from "../../dist/commands/base/reporter.js";
import { checkResult } from "../../dist/commands/base/saved-result.js";
import { loadReporter } from "../../dist/commands/table.js";
import { pageOf } from "../../dist/ui/page/page.js";
import { textOf } from "../../dist/ui/text/text.js";

/** Of what a log holds: a command, its settings and its summary. */
export async function savedDocument(saved, origin = "log") {
  const reporter = await loadReporter(saved.command);
  return documentOf(reporter, checkResult(reporter, saved, origin));
}

export const savedPage = async (saved, origin?) => pageOf(await savedDocument(saved, origin));

/** The lines that a job's command prints of a summary. */
export async function printed({ command, settings }, summary, { isStopped = false, extensions = [] } = {}) {
  const draw = isStopped ? unfinishedDocumentOf : documentOf;
  return textOf(draw(await loadReporter(command), { settings, summary, extensions }));
}

/** A page as it reads. */
export function wordsOf(markup) {
  return markup
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
}
