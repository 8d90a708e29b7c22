import { InvalidArgumentError } from "commander";

function numberParser(accepts: (value: number) => boolean, remedy: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(remedy);
  };
}

export const integer = numberParser(Number.isSafeInteger, "Give a whole number.");
export const positiveInteger = numberParser(
  (n) => Number.isSafeInteger(n) && n > 0,
  "Give a whole number, 1 or more.",
);
export const positiveNumber = numberParser((n) => n > 0, "Give a number above 0.");
export const nonNegativeNumber = numberParser((n) => n >= 0, "Give a number, 0 or more.");

/** For a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
