import { plain } from "../support/text.js";

/** Markup that is safe to write out. Any other value that enters a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

type Fragment = Html | string | number | false | null | undefined | readonly Fragment[];

export function html(parts: TemplateStringsArray, ...values: Fragment[]): Html {
  return new Html(parts.reduce((whole, part, index) => whole + markupOf(values[index - 1]) + part));
}

function markupOf(content: Fragment): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content === false || content === null || content === undefined) return "";
  return legible(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Without controls, or the characters that XML forbids. */
export function legible(text: string): string {
  return plain(text).replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
