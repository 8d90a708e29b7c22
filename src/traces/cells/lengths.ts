import { type CellValue, toAscii } from "./cell.js";
import { DAY, HOUR, MINUTE, SECOND } from "./dates.js";

/** In milliseconds. */
export const TIME_UNITS = {
  nanoseconds: 1e-6,
  microseconds: 1e-3,
  milliseconds: 1,
  seconds: SECOND,
  minutes: MINUTE,
  hours: HOUR,
  days: DAY,
};
export type TimeUnit = keyof typeof TIME_UNITS;

const SPELLINGS: [RegExp, TimeUnit][] = [
  [/^(ns|nanos|nanoseconds?)$/, "nanoseconds"],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, "microseconds"],
  [/^(ms|msecs?|millis|milliseconds?)$/, "milliseconds"],
  [/^(s|secs?|seconds?)$/, "seconds"],
  [/^(m|mins?|minutes?)$/, "minutes"],
  [/^(h|hrs?|hours?)$/, "hours"],
  [/^(d|days?)$/, "days"],
];

/** Slurm writes `1-02:00:00`, pandas `1 days 02:00:00`, Python `1 day, 2:00:00` and .NET `1.02:00:00`. */
const ON_A_CLOCK = /^(?:(\d+)(?:[-.]| days?,? ))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const TERM = /(\d+(?:\.\d+)?) ?(\p{L}+) ?/gu;
const LONGEST = 60;

export function timeUnitOf(word: string): TimeUnit | undefined {
  return SPELLINGS.find(([spelling]) => spelling.test(word))?.[1];
}

/**
 * The milliseconds in a length of time that shows its units, such as `02:00:00`, `1h30m` or `PT90M`, or else NaN.
 * `1:30` could be hours or minutes, so it is NaN.
 */
export function lengthOf(cell: CellValue): number {
  if (typeof cell === "number" || cell.length > LONGEST) return Number.NaN;
  const text = toAscii(cell).toLowerCase();
  if (/^-\d+:|^-[\d.]+ ?\p{L}+$/u.test(text)) return -lengthOf(text.slice(1));
  const clock = ON_A_CLOCK.exec(text);
  if (clock) {
    const [days, hours, minutes, seconds] = clock.slice(1).map((field) => Number(field ?? 0));
    return days * DAY + hours * HOUR + minutes * MINUTE + seconds * SECOND;
  }
  // Before the T of ISO 8601, an M is a month, which has no fixed length.
  const terms = text.replace(/^p(\d+d)?(?:t|$)/, "$1");
  let length = 0;
  const rest = terms.replace(TERM, (_, count: string, word: string) => {
    const unit = timeUnitOf(word);
    length += unit ? Number(count) * TIME_UNITS[unit] : Number.NaN;
    return "";
  });
  return terms !== "" && rest === "" ? length : Number.NaN;
}

export function isLength(cell: CellValue): boolean {
  return !Number.isNaN(lengthOf(cell));
}
