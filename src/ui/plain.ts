/** Control characters, and those that reorder or break lines. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line of text that a terminal can only display, whatever a file put in it. */
export function plain(text: string): string {
  return text.replace(UNSAFE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

export function plainLines(text: string): string {
  return text.split("\n").map(plain).join("\n");
}
