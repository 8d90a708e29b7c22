import { folded } from "../../support/text.js";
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
const NOT_AMOUNTS = words("id code codice zip year lat latitude lon long lng longitude price priority");
const TOTALS = words(
  "total totals subtotal subtotals sum totale totali totaal totaux gesamt summe gesamtergebnis",
);
const AGGREGATES = words("all overall average mean");

/** `USAGE_HOUR`, `usageHour` and `Usage hour (UTC)` all have the words "usage" and "hour". */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/[([][^()[\]]*[)\]]\s*$/, "").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return folded(spaced).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Whether people ordinarily give this name to a column with this role, as with `Team` or `user_id`. */
export function isOrdinary(name: string, role: Role): boolean {
  const parts = wordsOf(name);
  const qualified = parts.length === 2 && QUALIFIERS.has(parts[1]);
  return ORDINARY[role].has(parts.join("")) || (qualified && ORDINARY[role].has(parts[0]));
}

/** A row number or a remark: never a quantity, unless it is asked for. */
export function isBookkeeping(name: string): boolean {
  return name === "#" || BOOKKEEPING.has(wordsOf(name).join(" ").replace("unnamed 0", "unnamed"));
}

/** Holds numbers that are seldom amounts, as with `job_id` or `latitude`. */
export function isDoubtful(name: string): boolean {
  return wordsOf(name).some((word) => NOT_AMOUNTS.has(word));
}

/** Says "total" and no more. */
export function isTotal(name: string): boolean {
  return TOTALS.has(
    wordsOf(name)
      .join("")
      .replace(/^grand/, ""),
  );
}

/** May be a total, as with `All teams` or `North Total`, or may be someone's name. */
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

export type TimeRole = "submit" | "start" | "end" | "duration";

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

/** Names something that jobs ask for, as with `num_gpu` or `memory_mib`. */
export function isHardware(name: string): boolean {
  return wordsOf(name).some((word) =>
    /^(alloc|req|n|num|v)?(cpu|gpu|tpu|core|proc|processor|node|mem|memory|ram|disk)s?$/.test(word),
  );
}
