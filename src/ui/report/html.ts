import { plain } from "../../support/text.js";

/** Markup that is safe to write out. Any other value that enters a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((whole, part, index) => whole + markupOf(values[index - 1]) + part));
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content === false || content === null || content === undefined) return "";
  return legible(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Without controls, or the characters that XML forbids. */
export function legible(text: string): string {
  return plain(text).replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** The first cell of each row names it. A table too wide for the page scrolls by itself. */
export function table(head: Content[], rows: Content[][], kind: "figures" | "prose" = "figures"): Html {
  const line = ([name, ...cells]: Content[]): Html =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
  const heading =
    head.length > 0 && html`<thead><tr>${head.map((cell) => html`<th>${cell}</th>`)}</tr></thead>`;
  return html`<div class="scroll"><table class="${kind}">${heading}<tbody>${rows.map(line)}</tbody></table></div>`;
}

export function heading(text: Content): Html {
  return html`<h2>${text}</h2>`;
}

export function paragraph(text: Content): Html {
  return html`<p>${text}</p>`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

/** A long command wraps between its flags. */
export function shell(command: string): Html {
  const parts = command.split(/ (?=--)/).map((part, index) => html`${index > 0 && " "}<span>${part}</span>`);
  return html`<pre><code>${parts}</code></pre>`;
}

export function folded(title: string, content: Content): Html {
  return html`<details><summary>${title}</summary>${content}</details>`;
}
