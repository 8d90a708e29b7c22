/** The size of the machine, from the nodes and partitions in `slurm.conf`. */
import { sum, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { ConfigRecord, SlurmConfig } from "./config.js";

const MOST_NODES = 1_000_000;

/** What one node has of each unit, from the fields of its line. */
const AMOUNTS: Record<string, (field: (key: string) => string | undefined) => number> = {
  node: () => 1,
  CPU: (field) => {
    const count = (key: string): number => Number(field(key) ?? 1);
    const sockets = field("sockets") ? count("sockets") : count("boards") * count("socketsperboard");
    return Number(
      field("cpus") ?? field("procs") ?? sockets * count("corespersocket") * count("threadspercore"),
    );
  },
  MiB: (field) => Number(field("realmemory") ?? 0),
  GPU: (field) =>
    sum(
      (field("gres") ?? "")
        .split(",")
        .map((item) => (/^gpu(:|$)/i.test(item) ? Number(/:(\d+)(\(.*)?$/.exec(item)?.[1] ?? 1) : 0)),
    ),
};

/** Undefined if the configuration does not settle it. */
export function configuredCapacity(
  config: SlurmConfig,
  unit: string,
  partition?: string,
): number | undefined {
  if (config.includes.length > 0 || !Object.hasOwn(AMOUNTS, unit)) return undefined;
  const amounts = new Map<string, number>();
  for (const { fields, place } of withDefaults(config.nodes, "nodename")) {
    const amount = AMOUNTS[unit]((key) => fields.get(key));
    if (!Number.isInteger(amount) || amount < 0)
      throw new InputError(
        `${place}: the node's size is not a whole number. Correct it, or give --capacity.`,
      );
    if (!/^future$/i.test(fields.get("state") ?? ""))
      for (const host of hostsIn(fields.get("nodename") ?? "", place)) amounts.set(host, amount);
  }
  const chosen = withDefaults(config.partitions, "partitionname").find(
    ({ fields }) => fields.get("partitionname")?.toLowerCase() === partition?.toLowerCase(),
  );
  if (partition !== undefined && !chosen) return undefined;
  const list = chosen?.fields.get("nodes") ?? "ALL";
  const hosts = chosen && !/^all$/i.test(list) ? new Set(hostsIn(list, chosen.place)) : amounts.keys();
  // A name that is no node's is a set of nodes, and makes the sum NaN.
  return sum([...hosts].map((host) => amounts.get(host) ?? Number.NaN)) || undefined;
}

/** The settings of partitions that bear on waits. The model has none of them. */
export function partitionSettings({ partitions }: SlurmConfig): string[] {
  const keys = [
    "PriorityTier",
    "PriorityJobFactor",
    "PreemptMode",
    "OverSubscribe",
    "QOS",
    "MaxNodes",
    "MaxCPUsPerNode",
    "ExclusiveUser",
  ];
  const isSet = (key: string, value = "no"): boolean =>
    !/^(no|off|unlimited)$/i.test(value) && !(key.startsWith("Priority") && value === "1");
  return keys
    .filter((key) => partitions.some(({ fields }) => isSet(key, fields.get(key.toLowerCase()))))
    .map((key) => `a partition's ${key}`);
}

/** A line named DEFAULT gives its fields to those after it. */
function withDefaults(records: ConfigRecord[], nameKey: string): ConfigRecord[] {
  let defaults = new Map<string, string>();
  return records.flatMap(({ fields: own, place }) => {
    const fields = new Map([...defaults, ...own]);
    if (own.get(nameKey)?.toUpperCase() !== "DEFAULT") return { fields, place };
    defaults = fields;
    return [];
  });
}

/** Spells out a list such as `gpu1,n[01-04,9]`. */
function hostsIn(list: string, place: string): string[] {
  const expand = (name: string): string[] => {
    const [, before, ranges, after] = /^([^[]*)\[([^\]]*)\](.*)$/.exec(name) ?? [];
    if (ranges === undefined) return [name];
    const rests = expand(after);
    return ranges.split(",").flatMap((range) => {
      const [first, last = first] = range.split("-");
      const count = Number(last) - Number(first) + 1;
      if (/\s/.test(name) || !(count >= 1 && count * rests.length <= MOST_NODES))
        throw new InputError(
          `${place}: ${quoted(list)} is not a list of nodes. Correct it, or give --capacity.`,
        );
      const numbers = times(count, (k) => String(Number(first) + k).padStart(first.length, "0"));
      return numbers.flatMap((number) => rests.map((rest) => before + number + rest));
    });
  };
  return (list.match(/(?:[^,[]|\[[^\]]*\])+/g) ?? []).flatMap(expand);
}
