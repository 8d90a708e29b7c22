import type { Strategy } from "../agents/define.js";
import type { OneShot, Sequential, Traits, WholeMechanism } from "../mechanisms/define.js";
import { compose, type MechanismSpec, specOf } from "../mechanisms/spec.js";
import type { Attack, Scheduler } from "../queue/model/define.js";
import type { Seat } from "../scenario/scenario.js";
import { InputError, unknownName } from "../support/errors.js";
import { applySettings, parseTuned, type Tuning } from "../support/settings.js";

/** A strategy with its settings filled in, and what it has learnt this season. */
export interface Participant {
  strategy: Strategy;
  settings: Tuning;
  memory?: number[];
}

/** The mechanisms, strategies, schedulers and attacks on offer, by name. */
export class Registry {
  constructor(
    readonly oneShots: OneShot[],
    readonly sequentials: Sequential[],
    readonly wholeMechanisms: WholeMechanism[],
    readonly strategies: Strategy[],
    readonly schedulers: Scheduler[],
    readonly attacks: Attack[],
  ) {}

  /** Every sequential rule over every one-shot mechanism, and then the whole mechanisms. */
  get mechanismNames(): string[] {
    const pairs = this.sequentials.flatMap((sequential) =>
      this.oneShots.map((oneShot) => compose(sequential, oneShot)),
    );
    return namesOf([...pairs, ...this.wholeMechanisms]);
  }

  /** Such as `fair-share(halfLife=7):drf` or `karma`. Each of `overrides` goes to the parts that have such a setting. */
  mechanism(name: string, overrides: Tuning = {}): MechanismSpec {
    const parts = name.split(":").map(parseTuned);
    const find = <Part extends Traits & { name: string }>(known: Part[], index: number): Part => {
      const found = known.find((part) => part.name === parts[index].name);
      if (!found || parts.length > 2) throw this.unknownMechanism(name);
      const own = Object.entries(overrides).filter(([key]) => Object.hasOwn(found.settings, key));
      return {
        ...found,
        settings: applySettings(`mechanism ${found.name}`, found, {
          ...parts[index].settings,
          ...Object.fromEntries(own),
        }),
      };
    };
    const spec =
      parts.length === 1
        ? specOf(find(this.wholeMechanisms, 0))
        : compose(find(this.sequentials, 0), find(this.oneShots, 1));
    const stated = parts.flatMap(({ settings = {} }) =>
      Object.entries(settings).map(([key, value]) => `${key}=${value}`),
    );
    return { ...spec, name, label: [spec.label, ...stated].join(" ") };
  }

  /** Such as `pf`, with any settings in brackets. */
  oneShot(text: string): OneShot {
    const { name, settings = {} } = parseTuned(text);
    const found = this.oneShots.find((known) => known.name === name);
    if (!found) throw unknownName("one-shot mechanism", text, namesOf(this.oneShots));
    return { ...found, settings: applySettings(`mechanism ${name}`, found, settings) };
  }

  participant({ name, settings }: Seat): Participant {
    const strategy = this.strategies.find((known) => known.name === name);
    if (!strategy) throw unknownName("strategy", name, namesOf(this.strategies));
    return { strategy, settings: applySettings(`strategy ${name}`, strategy, settings) };
  }

  scheduler(name: string): Scheduler {
    const found = this.schedulers.find((known) => known.name === name);
    if (!found)
      throw unknownName(
        "PriorityType",
        name,
        namesOf(this.schedulers).map((known) => `priority/${known}`),
      );
    return found;
  }

  attack(name: string): Attack {
    const found = this.attacks.find((known) => known.name === name);
    if (!found) throw unknownName("attack", name, namesOf(this.attacks));
    return found;
  }

  private unknownMechanism(name: string): InputError {
    const [sequentials, oneShots, wholes] = [this.sequentials, this.oneShots, this.wholeMechanisms].map(
      (known) => namesOf(known).join(", "),
    );
    return new InputError(
      `There is no mechanism named "${name}". Write sequential:one-shot, such as sama:pf, with one of ${sequentials} ` +
        `and one of ${oneShots}; or one of ${wholes}. Settings go in brackets, as in karma(alpha=0).`,
    );
  }
}

function namesOf(definitions: { name: string }[]): string[] {
  return definitions.map(({ name }) => name);
}
