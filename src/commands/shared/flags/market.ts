import { InputError } from "../../../support/errors.js";
import { type FlagValues, inGroup, nonNegativeNumber, oneOf, toggle, valued } from "../../base/flag.js";
import type { RunOptions } from "../setup.js";

type Amounts = number[] | Record<string, number>;

export const MARKET_FLAGS = inGroup("The market:", {
  capacity: valued(
    "amounts",
    "what there is in every round: 40, or 64,256, or cpu=64,memory=256GiB",
    capacities,
  ),
  renewing: toggle("for a trace: --supply is a share of an average round's demand, and does not keep"),
  weights: valued("name=weight,...", "each agent's entitlement (default: 1)", amounts),
  utility: oneOf("form", "leontief if a demand is useful only in proportion", ["linear", "leontief"]),
  lieAbout: oneOf("what", "what may be false", ["demands", "valuations", "both"]),
  lieDirection: oneOf("way", "which way a demand may be moved", ["under", "over", "any"]),
});

/** One capacity stands for that much of every resource. */
export function marketOverrides({
  capacity,
  weights,
  utility,
  lieAbout: about,
  lieDirection: direction,
}: FlagValues<typeof MARKET_FLAGS>): RunOptions {
  return {
    capacity: capacity && alone(capacity.amounts),
    trace: { units: capacity?.units && alone(capacity.units) },
    weights,
    utility,
    lies: (about ?? direction) && { about, direction },
  };
}

function alone<Value>(values: Value[] | Record<string, Value>): Value | Value[] | Record<string, Value> {
  return Array.isArray(values) && values.length === 1 ? values[0] : values;
}

export interface Capacities {
  amounts: Amounts;
  /** In the same places as the amounts, if any has a unit of bytes. */
  units?: string[] | Record<string, string>;
}

const BYTE_UNIT = /(?<=[\d.]) ?(?:([kKMGTPE])(iB?|B)?|B)(?=\s*(,|$))/g;

/** As in Slurm, a bare G or M is a power of 1,024. */
function capacities(text: string, earlier?: Capacities): Capacities {
  const symbols = text.split(",").map((item) => {
    const [whole, prefix, rest] = [...item.matchAll(BYTE_UNIT)][0] ?? [""];
    return prefix ? `${prefix}${rest === "B" ? "B" : "iB"}` : whole.trim();
  });
  const all = amounts(text.replace(BYTE_UNIT, ""), earlier?.amounts);
  if (Array.isArray(all)) return { amounts: all, units: symbols.some(Boolean) ? symbols : undefined };
  const named = text
    .split(",")
    .flatMap((item, k) => (symbols[k] ? [[item.replace(/=[^=]*$/, "").trim(), symbols[k]]] : []));
  const units = [...Object.entries(Array.isArray(earlier?.units) ? {} : (earlier?.units ?? {})), ...named];
  return { amounts: all, units: units.length > 0 ? Object.fromEntries(units) : undefined };
}

/** Reads `1,2` or `a=1,b=2`. A repeated flag adds to the names. */
function amounts(text: string, earlier?: Amounts): Amounts {
  const items = text.split(",").map((item) => /^(?:(.*)=)?([^=]*)$/s.exec(item) ?? []);
  const named = items.flatMap(([, name, value]) =>
    name === undefined ? [] : [[name.trim(), nonNegativeNumber(value)]],
  );
  if (named.length === 0) return items.map(([, , value]) => nonNegativeNumber(value));
  const all = [...Object.entries(Array.isArray(earlier) ? {} : (earlier ?? {})), ...named];
  if (named.length < items.length) throw new InputError("Name every amount, as in a=1,b=2, or none.");
  if (new Set(all.map(([name]) => name)).size < all.length)
    throw new InputError("A name is given twice. Remove one.");
  return Object.fromEntries(all);
}
