const LONGEST_QUOTE = 60;
const LONGEST_LIST = 30;

/** Such as 1,234.57, in every locale. Whole units and at least six digits are kept. */
export function grouped(value: number): string {
  const rounded = Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6));
  return String(rounded).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function shortened(text: string, longest = LONGEST_QUOTE): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

export function quoted(value: string | number): string {
  return `"${shortened(String(value))}"`;
}

export function listed(items: string[], most = LONGEST_LIST): string {
  const rest = items.length > most ? ` and ${grouped(items.length - most)} more` : "";
  return (
    items
      .slice(0, most)
      .map((item) => shortened(item))
      .join(", ") + rest
  );
}

/** What is left of a name without its case, width, spacing and closing full stop. */
export function foldName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim().replace(/\.$/, "");
}

/** A name that is only a number needs a noun before it. */
export function called(noun: string, name: string): string {
  return /^\d+$/.test(name) ? `${noun} ${name}` : name;
}

/** Control characters, and those that reorder or break lines. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line of text that a terminal can only display, whatever a file put in it. */
export function plain(text: string): string {
  return text.replace(UNSAFE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

export function plainLines(text: string): string {
  return text.split("\n").map(plain).join("\n");
}

/** A Redis URL that is given in the wrong place is echoed. As a path, it may have lost a slash. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:[/\\]+).*@/gi, "$1***@");
}
