import type { Settings, Strategy } from "../agents/define.js";
import type { OneShot, Sequential } from "../mechanisms/define.js";
import type { Composition } from "../mechanisms/mechanism.js";
import type { Seat } from "../scenario/scenario.js";
import { InputError, unknownName } from "../support/errors.js";

/** A strategy with its settings filled in, and what it has learnt this season. */
export interface Participant {
  strategy: Strategy;
  settings: Settings;
  memory?: number[];
}

/** The mechanisms and strategies on offer, by name. */
export class Registry {
  constructor(
    readonly oneShots: OneShot[],
    readonly sequentials: Sequential[],
    readonly compositions: Composition[],
    readonly strategies: Strategy[],
  ) {}

  composition(name: string): Composition {
    const found = this.compositions.find((composition) => composition.name === name);
    if (found) return found;
    throw new InputError(
      `There is no mechanism named "${name}". Write sequential:one-shot, such as sama:pf, with one of ` +
        `${namesOf(this.sequentials).join(", ")} and one of ${namesOf(this.oneShots).join(", ")}.`,
    );
  }

  participant({ name, settings }: Seat): Participant {
    const strategy = this.strategies.find((known) => known.name === name);
    if (!strategy) throw unknownName("strategy", name, namesOf(this.strategies));
    const known = Object.keys(strategy.settings);
    const stray = Object.keys(settings).find((key) => !known.includes(key));
    if (stray && known.length === 0)
      throw new InputError(`Strategy ${name} has no settings. Remove "${stray}".`);
    if (stray) throw unknownName(`setting of ${name}`, stray, known);
    return { strategy, settings: { ...strategy.settings, ...settings } };
  }
}

function namesOf(definitions: { name: string }[]): string[] {
  return definitions.map(({ name }) => name);
}
