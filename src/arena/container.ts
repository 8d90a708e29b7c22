import { Container } from "inversify";
import { builtInStrategies } from "../agents/built-in.js";
import type { Settings, Strategy } from "../agents/define.js";
import { InputError, unknownName } from "../market/errors.js";
import { builtInMechanisms, type MechanismOptions } from "../mechanisms/built-in.js";
import type { OneShot, Sequential } from "../mechanisms/define.js";
import { type Composition, compose } from "../mechanisms/mechanism.js";
import type { Seat } from "../scenario/scenario.js";
import type { Definition } from "./plugins/definition.js";
import { guard } from "./plugins/guard.js";
import { loadPlugins, type PluginOptions } from "./plugins/load.js";

/** What a run may use beyond the built-ins. It comes only from the command line or the library. */
export interface Extensions extends MechanismOptions, PluginOptions {}

/** A strategy with its settings filled in. */
export interface Entrant {
  strategy: Strategy;
  settings: Settings;
}

/** The mechanisms and strategies on offer, by name. */
export class Arena {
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

  entrant({ name, settings }: Seat): Entrant {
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

function namesOf(definitions: Definition[]): string[] {
  return definitions.map(({ name }) => name);
}

/** The composition root. Built-ins and plug-ins are bound alike, and every sequential over every one-shot. */
export async function createArena(extensions: Extensions = {}): Promise<Arena> {
  const definitions = [
    ...builtInMechanisms(extensions),
    ...builtInStrategies,
    ...(await loadPlugins(extensions)).map(guard),
  ];
  const container = new Container();
  const idOf = ({ kind, name }: Definition): string => `${kind}/${name}`;
  for (const definition of definitions) {
    if (container.isBound(idOf(definition))) {
      throw new InputError(
        `There is already a ${definition.kind} named "${definition.name}". Rename the plug-in's.`,
      );
    }
    container.bind(idOf(definition)).toConstantValue(definition);
    container.bind(definition.kind).toService(idOf(definition));
  }
  for (const sequential of definitions.filter(({ kind }) => kind === "sequential")) {
    for (const oneShot of definitions.filter(({ kind }) => kind === "one-shot")) {
      container.bind("composition").toResolvedValue(compose, [idOf(sequential), idOf(oneShot)]);
    }
  }
  const all = (serviceIdentifier: string) => ({ serviceIdentifier, isMultiple: true }) as const;
  container
    .bind(Arena)
    .toResolvedValue(
      (...parts: ConstructorParameters<typeof Arena>) => new Arena(...parts),
      [all("one-shot"), all("sequential"), all("composition"), all("strategy")],
    );
  return container.get(Arena);
}
