import { plain } from "../support/text.js";

export function printLines(lines: string[]): void {
  process.stdout.write(`${lines.map(plain).join("\n")}\n`);
}

/** JSON leaves DEL and the C1 controls as they are, and a terminal would obey them. */
export function printJson(value: unknown): void {
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  process.stdout.write(`${JSON.stringify(value).replace(/[\u007f-\u009f]/g, escaped)}\n`);
}
