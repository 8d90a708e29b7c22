const TAG = "$number";

/** JSON that keeps NaN and the infinities, as `{"$number":"NaN"}`. Plain JSON would turn them into null. */
export function toExactJson(value: unknown): string {
  const text = JSON.stringify(value);
  if (!text.includes("null")) return text;
  return JSON.stringify(value, (_, part: unknown) =>
    typeof part === "number" && !Number.isFinite(part) ? { [TAG]: String(part) } : part,
  );
}

export function fromExactJson(text: string): unknown {
  if (!text.includes(TAG)) return JSON.parse(text);
  return JSON.parse(text, (_, part) => (typeof part?.[TAG] === "string" ? Number(part[TAG]) : part));
}

/** The JSON object in a text, or an empty one if it holds none. */
export function recordOf(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
