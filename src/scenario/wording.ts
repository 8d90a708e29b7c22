const LONGEST_QUOTE = 60;
const LONGEST_LIST = 30;

/** A number for people to read, the same in every locale: whole units and at least six digits are kept. */
export function figure(value: number): string {
  const rounded = Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6));
  return String(rounded).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${figure(count)} ${count === 1 ? noun : plural}`;
}

function shortened(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export function quoted(value: string | number): string {
  return `"${shortened(String(value))}"`;
}

export function listed(items: string[], most = LONGEST_LIST): string {
  const rest = items.length > most ? ` and ${figure(items.length - most)} more` : "";
  return items.slice(0, most).map(shortened).join(", ") + rest;
}

/** What is left of a name without its case, width, spacing and closing full stop. */
export function folded(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim().replace(/\.$/, "");
}
