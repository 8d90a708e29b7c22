import { type Command, InvalidArgumentError, Option } from "commander";
import type { RunOptions } from "../commands/shared/setup.js";
import type { LieBounds } from "../market/types.js";
import { nonNegativeNumber } from "./values.js";

type Amounts = number[] | Record<string, number>;

export interface MarketFlags {
  capacity?: Amounts;
  renewing?: boolean;
  weights?: Amounts;
  utility?: RunOptions["utility"];
  lieAbout?: LieBounds["about"];
  lieDirection?: LieBounds["direction"];
}

export function withMarketFlags(command: Command): Command {
  return command
    .optionsGroup("The market:")
    .option(
      "--capacity <amounts>",
      "what there is in every round: 40, or 64,256, or cpu=64,memory=256",
      amounts,
    )
    .option("--renewing", "for a trace: --supply is a share of an average round's demand, and does not keep")
    .option("--weights <name=weight,...>", "each agent's entitlement (default: 1)", amounts)
    .addOption(
      new Option("--utility <form>", "leontief if a demand is useful only in proportion").choices([
        "linear",
        "leontief",
      ]),
    )
    .addOption(
      new Option("--lie-about <what>", "what may be false").choices(["demands", "valuations", "both"]),
    )
    .addOption(
      new Option("--lie-direction <way>", "which way a demand may be moved").choices([
        "under",
        "over",
        "any",
      ]),
    );
}

/** One capacity stands for that much of every resource. */
export function marketOverrides({
  capacity,
  weights,
  utility,
  lieAbout: about,
  lieDirection: direction,
}: MarketFlags): RunOptions {
  return {
    capacity: Array.isArray(capacity) && capacity.length === 1 ? capacity[0] : capacity,
    weights,
    utility,
    lies: (about ?? direction) && { about, direction },
  };
}

/** Reads `1,2` or `a=1,b=2`. A repeated flag adds to the names. */
function amounts(text: string, earlier?: Amounts): Amounts {
  const items = text.split(",").map((item) => /^(?:(.*)=)?([^=]*)$/s.exec(item) ?? []);
  const named = items.flatMap(([, name, value]) =>
    name === undefined ? [] : [[name.trim(), nonNegativeNumber(value)]],
  );
  if (named.length === 0) return items.map(([, , value]) => nonNegativeNumber(value));
  const all = [...Object.entries(Array.isArray(earlier) ? {} : (earlier ?? {})), ...named];
  if (named.length < items.length)
    throw new InvalidArgumentError("Name every amount, as in a=1,b=2, or none.");
  if (new Set(all.map(([name]) => name)).size < all.length)
    throw new InvalidArgumentError("A name is given twice. Remove one.");
  return Object.fromEntries(all);
}
