/** What the words of a heading say about its column. */
import { foldName } from "../../support/text.js";
import { type TimeUnit, timeUnitOf } from "./lengths.js";

export type Role = "round" | "agent" | "resource" | "quantity";

function words(list: string): Set<string> {
  return new Set(list.split(" "));
}

const ORDINARY: Record<Role, Set<string>> = {
  round: words(
    "round date day time timestamp datetime period hour week month step timestep t data datum fecha",
  ),
  agent: words(
    "agent user username team tenant customer client account project group department region site " +
      "hospital country organization organisation requester player",
  ),
  resource: words("resource item product good commodity sku type"),
  quantity: words("quantity demand amount qty usage request requested value count units"),
};
const QUALIFIERS = words("id name num number no code type index");
const BOOKKEEPING = words("id index row unnamed no note notes comment comments remark remarks");
const NOT_AMOUNTS = words(
  "id uid gid pid uuid jobid code codice codigo código zip zipcode postcode plz fips istat insee year " +
    "lat latitude lon long lng longitude price priority rank status exitcode",
);
const TOTALS = words(
  "total totals subtotal subtotals sum totale totali totaal totaux gesamt summe gesamtergebnis",
);
const AGGREGATES = words("all overall average mean");

/** `USAGE_HOUR`, `usageHour` and `Usage hour (UTC)` all have the words "usage" and "hour". */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/[([][^()[\]]*[)\]]\s*$/, "").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return foldName(spaced).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Whether people ordinarily give this name to a column with this role, as with `Team` or `user_id`. */
export function isOrdinary(name: string, role: Role): boolean {
  const parts = wordsOf(name);
  const qualified = parts.length === 2 && QUALIFIERS.has(parts[1]);
  return ORDINARY[role].has(parts.join("")) || (qualified && ORDINARY[role].has(parts[0]));
}

/** Whether the name is that of a row number or a remark. Such a column is a quantity only if --quantity names it. */
export function isBookkeeping(name: string): boolean {
  return name === "#" || BOOKKEEPING.has(wordsOf(name).join(" ").replace("unnamed 0", "unnamed"));
}

/** Whether the name is that of numbers that are seldom amounts, as with `job_id` or `latitude`. */
export function namesCode(name: string): boolean {
  return wordsOf(name).some((word) => NOT_AMOUNTS.has(word));
}

/** Whether the name says "total" and no more. */
export function isTotal(name: string): boolean {
  return TOTALS.has(
    wordsOf(name)
      .join("")
      .replace(/^grand/, ""),
  );
}

/** Whether the name may be a total, as with `All teams` or `North Total`. It may also be someone's real name. */
export function hintsAtTotal(name: string): boolean {
  const parts = wordsOf(name);
  const [first, second] = parts;
  const isKind = (word: string): boolean => ORDINARY.agent.has(word) || ORDINARY.resource.has(word);
  const isAggregate = AGGREGATES.has(first) && (second === undefined || isKind(second.replace(/s$/, "")));
  return isAggregate || isTotal(name) || parts.some((word) => TOTALS.has(word));
}

/** The unit in a name such as `duration_min`, `Run time (h)` or `seconds`. */
export function timeUnitIn(name: string): TimeUnit | undefined {
  const parts = wordsOf(name.replace(/[()[\]]/g, " "));
  return timeUnitOf(parts.at(-1) ?? "") ?? (parts[0]?.length > 3 ? timeUnitOf(parts[0]) : undefined);
}

type TimeRole = "submit" | "start" | "end" | "duration";

const TIME_ROLES: [TimeRole, RegExp][] = [
  ["submit", /^(submit(ted)?|submission|creat(ed?|ion)|arriv(al|ed?)|queued)$/],
  ["start", /^(start(ed)?|begin|scheduled|launch(ed)?)$/],
  ["end", /^(end(ed)?|finish(ed)?|stop(ped)?|complet(ed|ion)|delet(ed|ion)|terminat(ed|ion))$/],
  ["duration", /^(duration|dur|elapsed|run|running|wall|wallclock|exec|execution|length)$/],
];
const TIME_FILLERS = words("time timestamp date datetime ts at on in utc raw job task pod vm session usage");

/** The part in a job's life that a name such as `submit_time`, `EndDate` or `runtime_s` stands for. */
export function timeRoleOf(name: string): TimeRole | undefined {
  const all = wordsOf(name);
  const parts = all.filter((word) => !TIME_FILLERS.has(word) && !timeUnitOf(word));
  // Alone, "run" is the number of an experiment.
  if (parts.length !== 1 || /^(run|running|wall|exec|execution)$/.test(all.join(""))) return undefined;
  return TIME_ROLES.find(([, form]) => form.test(parts[0].replace(/(time|date)$/, "")))?.[0];
}

const HARDWARE = /^(alloc|req|n|num|v)?(cpu|gpu|tpu|core|proc|processor|node|mem|memory|ram|disk)s?$/;

/** Whether the name is of something that a job holds while it runs, as with `num_gpu` but not `gpu_hours`. */
export function isHardware(name: string): boolean {
  const parts = wordsOf(name);
  return (
    parts.some((word) => HARDWARE.test(word)) &&
    !parts.some((word) => /^(time|hours?|seconds|secs?|util|percent|pct)$/.test(word))
  );
}

/** Whether the name is that of a wait or a time limit, which is neither a point in time nor a demand. */
export function namesLength(name: string): boolean {
  return /\b(wait|waiting|queue|queued|delay|latency)( (time|s|sec|seconds|ms|min|minutes|hours))?$|time ?limit/.test(
    wordsOf(name).join(" "),
  );
}

export type Part =
  "year" | "quarter" | "month" | "week" | "day" | "date" | "period" | "hour" | "clock" | "minute" | "second";

const PART_NAMES: Record<Part, Set<string>> = {
  year: words("year yr yyyy fy jahr anno année annee año ano jaar"),
  quarter: words("quarter qtr quartal trimestre"),
  month: words("month mon mo mm monat mese mois mes maand"),
  week: words("week wk woche kw settimana semaine semana"),
  day: words("day dd doy tag giorno jour día dia dag"),
  date: words("date datum data fecha"),
  period: words("period slot interval shift"),
  hour: words("hour hr hh stunde ora heure hora uur"),
  clock: words("time uhrzeit"),
  minute: words("minute"),
  second: words("second"),
};
const PART_FILLERS = words(
  "of the num number no index id iso calendar fiscal financial ending beginning start usage report reporting billing settlement utc local",
);

/** The part of a time that a name such as `Year`, `week_no` or `Hour of day` stands for. */
export function partNamed(name: string): Part | undefined {
  const [first, ...rest] = wordsOf(name).filter((word) => !PART_FILLERS.has(word));
  const partOf = (word: string): Part | undefined =>
    (Object.keys(PART_NAMES) as Part[]).find((part) => PART_NAMES[part].has(word));
  return rest.length <= 1 && rest.every(partOf) ? partOf(first) : undefined;
}

/** Whether the name is that of a point in time, or of a part of one. */
export function namesTime(name: string): boolean {
  const parts = wordsOf(name);
  const role = timeRoleOf(name);
  // Alone, "completed" and "queued" are as often counts as times.
  const isEvent = role !== undefined && role !== "duration" && (parts.length > 1 || !parts[0].endsWith("ed"));
  const isStamp = /^(timestamp|ts|epoch|unixtime|tick|iteration|date|at)$/.test(parts.at(-1) ?? "");
  const isOffset = /^(t|time|timestamp|offset)$/.test(parts[0]) && timeUnitIn(name) !== undefined;
  return isEvent || isStamp || isOffset || isOrdinary(name, "round") || partNamed(name) !== undefined;
}
