/** Months that are written without a year, or with two digits that may not be one. */
import { InputError } from "../../support/errors.js";
import type { CellValue } from "../cells/cell.js";
import { MONTH_AND_YEAR, monthOf } from "../cells/dates.js";
import type { DescribeCell } from "./calendar.js";

/**
 * Finds the month that the trace starts in, given each row's month from 1 to 12. Rows such as November, December,
 * January start in the first row's month, if the longest gap is the one before it. Any others start in January.
 */
export function firstMonth(months: number[]): number {
  const steps = months.map((month) => (month - months[0] + 12) % 12);
  const present = [...new Set(steps)].sort((a, b) => a - b);
  const gaps = present.map((step, index) => (present[index + 1] ?? 12) - step);
  // Rows may go through the months once for each agent, but then every pass starts from the same month.
  const runOn = steps.every((step, row) => row === 0 || step === 0 || step >= steps[row - 1]);
  return runOn && steps.at(-1) === present.at(-1) && gaps.at(-1) === Math.max(...gaps) ? months[0] : 1;
}

/** `Nov-23` is a month of 2023. It is refused if the column could as well hold days, as with `Jan-30` and `Jan-31`. */
export function refuseDaysAsYears(cells: CellValue[], about: DescribeCell): void {
  const fields = cells.flatMap((cell) => {
    const [, name, digits] = MONTH_AND_YEAR.exec(String(cell).toLowerCase()) ?? [];
    return name ? [{ month: monthOf(name) ?? 0, year: Number(digits) }] : [];
  });
  const years = fields.map(({ year }) => year);
  const [least, most] = [Math.min(...years), Math.max(...years)];
  if (fields.length < 2 || least === 0 || most > 31) return;
  const sorted = fields.map(({ month, year }) => 12 * year + month).sort((a, b) => a - b);
  const steps = sorted.slice(1).map((time, index) => time - sorted[index]);
  const isMonthly = steps.filter((step) => step <= 3).length >= steps.length / 2;
  if (isMonthly && most - least < 27) return;
  throw new InputError(
    `${about(0)} could end in a day or in a year. Write the year in full, as in 2024-01 or 2024-01-31.`,
  );
}
