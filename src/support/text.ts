const LONGEST_QUOTE = 60;
const LONGEST_LIST = 30;

/** Writes a number as 1,234.57 in every locale. It keeps every whole digit, and at least six digits in all. */
export function grouped(value: number): string {
  const rounded = Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6));
  return String(rounded).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function shorten(text: string, longest = LONGEST_QUOTE): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

export function quoted(value: string | number): string {
  return `"${shorten(String(value))}"`;
}

export function listed(items: string[], most = LONGEST_LIST): string {
  const rest = items.length > most ? ` and ${grouped(items.length - most)} more` : "";
  return (
    items
      .slice(0, most)
      .map((item) => shorten(item))
      .join(", ") + rest
  );
}

/** Drops a name's case, character width, extra spaces and closing full stop, so that names can be compared. */
export function foldName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim().replace(/\.$/, "");
}

/** A name that is only a number needs a noun before it. */
export function called(noun: string, name: string): string {
  return /^\d+$/.test(name) ? `${noun} ${name}` : name;
}

/** Control characters, and those that reorder or break lines. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Makes text into one line with no control characters, so that a file cannot send commands to the terminal. */
export function plain(text: string): string {
  return text.replace(UNSAFE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

export function plainLines(text: string): string {
  return text.split("\n").map(plain).join("\n");
}

/** Hides the password of a Redis URL that was given in the wrong place. If taken for a path, it may have lost a slash. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:[/\\]+).*@/gi, "$1***@");
}
