import { z } from "zod";
import { bank } from "../../agents/bank.js";
import type { Registry } from "../../arena/registry.js";
import { seatOf } from "../../scenario/load/load.js";
import { type Seat, seatSchema } from "../../scenario/scenario.js";
import type { Settings } from "../shared/settings.js";
import type { RunOptions } from "../shared/setup.js";

export const contestantSchema = seatSchema.extend({
  /** Its name, with its settings if the strategy is entered more than once. */
  label: z.string(),
});
type Contestant = z.infer<typeof contestantSchema>;

/**
 * `truthful`, then the strategies named, or else all. Unasked, `bank` enters only where supply renews. One that is named without settings takes those that the scenario
 * gives it, and enters once for each different set.
 */
export function contestantsOf(
  registry: Registry,
  { seats: stated, market }: Settings,
  named?: RunOptions["strategies"],
): Contestant[] {
  const all = registry.strategies.filter((strategy) => strategy !== bank || market?.capacity);
  const seats = ["truthful", ...(named ?? all.map(({ name }) => name))]
    .flatMap((wanted): Seat[] => {
      if (typeof wanted !== "string") return [seatOf(wanted)];
      const tuned = stated.filter(({ name }) => name === wanted);
      return tuned.length > 0 ? tuned : [{ name: wanted, settings: {} }];
    })
    .map((seat) => ({ name: seat.name, settings: registry.participant(seat).settings }));
  const distinct = [...new Map(seats.map((seat) => [JSON.stringify(seat), seat])).values()];
  return distinct.map(({ name, settings }) => {
    const namesakes = distinct.filter((other) => other.name === name);
    const differences = Object.entries(settings)
      .filter(([key, value]) => namesakes.some((other) => other.settings[key] !== value))
      .map(([key, value]) => `${key}=${value}`);
    return { name, settings, label: differences.length > 0 ? `${name}(${differences})` : name };
  });
}
