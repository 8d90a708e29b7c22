/** The policy that is configured, those to compare with it, and the changes that `--recommend` tries. */
import { isDeepStrictEqual } from "node:util";
import type { SlurmConfig } from "../../queue/input/config.js";
import { partitionSettings } from "../../queue/input/nodes.js";
import {
  ASSUMED_POLICY,
  ignoredSettings,
  lastOfEach,
  MODELLED_KEYS,
  modelledKey,
  policyOf,
  SLURM_DEFAULTS,
  type SlurmSetting,
  slurmTime,
} from "../../queue/input/settings.js";
import { BACKFILLS, type QueuePolicy } from "../../queue/model/policy.js";
import { type AccountTree, ROOT } from "../../queue/model/tree.js";
import { groupBy } from "../../support/arrays.js";
import { InputError, unknownName } from "../../support/errors.js";
import { withFlags } from "../../support/shell.js";
import type { AuditChoices } from "./options.js";
import type { NamedPolicy, QueueSettings } from "./summary.js";

type PolicyChange = NonNullable<QueueSettings["changes"]>[number];

/** The settings in force: the configuration's, and over them the user's. */
export class SitePolicies {
  readonly configured: QueuePolicy;
  private readonly settings: SlurmSetting[];

  constructor(
    private readonly config: SlurmConfig | undefined,
    private readonly choices: AuditChoices,
  ) {
    const given = Object.entries(choices.set ?? {}).map(([key, value]) => ({
      key,
      value: String(value),
      place: "--set",
    }));
    const unknown = given.find(({ key }) => !modelledKey(key) && !IGNORABLE.test(key));
    if (unknown) throw unknownName("setting", unknown.key, MODELLED_KEYS);
    this.settings = [...(config?.settings ?? []), ...given];
    this.configured = this.with([]);
  }

  get ignored(): string[] {
    const compared = Object.entries(this.choices.compare ?? {}).flatMap(([key, values]) =>
      values.flatMap((value) => ignoredSettings([{ key, value: String(value), place: "--compare" }])),
    );
    return [
      ...new Set([
        ...ignoredSettings(this.settings),
        ...compared,
        ...(this.config ? partitionSettings(this.config) : []),
      ]),
    ];
  }

  get notes(): string[] {
    const { config, configured, ignored } = this;
    const { fairShareWeight, ageWeight, sizeWeight } = configured;
    const notes: [boolean, string][] = [
      [
        !config,
        "With no --config, Slurm's defaults are assumed, with priority/multifactor, weights of 10,000 for fair share and 1,000 for age, and limits enforced. --set changes one.",
      ],
      [
        Boolean(config?.includes.length),
        `Warning: did not read the included ${config?.includes.join(", ")}. The output of scontrol show config has every setting.`,
      ],
      [
        configured.scheduler === "basic" &&
          fairShareWeight + ageWeight + sizeWeight > 0 &&
          !this.valueOf("PriorityType"),
        "Warning: PriorityType is not set, so the weights have no effect, as in Slurm 22.05. If your version defaults to it, give --set PriorityType=priority/multifactor.",
      ],
      [
        !configured.chargesTails && configured.scheduler !== "basic",
        "Warning: AccountingStorageEnforce lacks limits, so Slurm does not charge a job for the time after the last tick, and short jobs are free.",
      ],
      [ignored.length > 0, `Ignored these settings, which the model does not have: ${ignored.join("; ")}.`],
    ];
    return notes.flatMap(([applies, text]) => (applies ? text : []));
  }

  /** The configured policy, and one for each value to compare. */
  compared(): NamedPolicy[] {
    const others = Object.entries(this.choices.compare ?? {}).flatMap(([key, values]) => {
      const name = /^backfill$/i.test(key) ? "backfill" : modelledKey(key);
      if (!name) throw unknownName("setting to compare", key, [...MODELLED_KEYS, "backfill"]);
      if (name === "SchedulerType" && this.choices.backfill)
        throw new InputError(
          "--backfill overrides SchedulerType, so comparing its values would show nothing. Leave one out.",
        );
      return [...new Set(values.map((value) => String(value).trim()))].map((value) => ({
        label: `${name}=${value}`,
        policy:
          name === "backfill" ? this.withBackfill(value) : this.with([{ key, value, place: "--compare" }]),
      }));
    });
    return [{ label: "as configured", policy: this.configured }, ...others];
  }

  /** The changes that an administrator can make, and that could make a difference here. */
  changes(tree: AccountTree): PolicyChange[] {
    const { scheduler, fairShareWeight, ageWeight, halfLife, maxAge, algorithm } = this.configured;
    const isWeighted = scheduler === "multifactor" && fairShareWeight > 0;
    const flags = (this.valueOf("PriorityFlags") ?? "")
      .split(",")
      .filter((flag) => !/^(no_fair_tree)?$/i.test(flag.trim()));
    const minutes = (seconds: number): string => slurmTime(60 * Math.ceil(seconds / 60));
    const halfLives = halfLife > 0 ? [halfLife / 7, 4 * halfLife] : [ASSUMED_POLICY.halfLife];
    const lines = isWeighted
      ? [
          ...halfLives.map((seconds) => [`PriorityDecayHalfLife=${minutes(seconds)}`]),
          [`PriorityWeightFairshare=${Math.ceil(fairShareWeight / 10)}`],
          [`PriorityWeightAge=${ageWeight > 0 ? Math.floor(ageWeight / 10) : fairShareWeight}`],
          ...(ageWeight > 0 ? [[`PriorityMaxAge=${minutes(maxAge / 7)}`]] : []),
          [`PriorityFlags=${[...flags, ...(algorithm === "classic" ? [] : ["NO_FAIR_TREE"])]}`],
          ["PriorityType=priority/basic"],
        ]
      : [10_000, 1000].map((weight) => [
          "PriorityType=priority/multifactor",
          `PriorityWeightFairshare=${weight}`,
          "PriorityWeightAge=1000",
        ]);
    const settingOf = (line: string): SlurmSetting => ({
      key: line.split("=")[0],
      value: line.split("=")[1],
      place: "--recommend",
    });
    const changes = lines.map((each) => ({
      label: each.join(" "),
      lines: each.map(pasteable),
      policy: this.with(each.map(settingOf)),
    }));
    const sharing = isWeighted ? sharingCommands(tree) : [];
    if (sharing.length > 0)
      changes.push({
        label: "Fairshare=parent",
        lines: sharing,
        policy: { ...this.configured, sharesAccounts: true },
      });
    return changes.filter(({ policy }) => !isDeepStrictEqual(policy, this.configured));
  }

  private valueOf(name: string): string | undefined {
    return lastOfEach(this.settings).find(({ key }) => modelledKey(key) === name)?.value;
  }

  private with(more: SlurmSetting[]): QueuePolicy {
    const policy = policyOf(this.config ? SLURM_DEFAULTS : ASSUMED_POLICY, [...this.settings, ...more]);
    return { ...policy, backfill: this.choices.backfill ?? policy.backfill };
  }

  private withBackfill(value: string): QueuePolicy {
    const backfill = BACKFILLS.find((kind) => kind === value);
    if (!backfill) throw unknownName("backfill", value, BACKFILLS);
    return { ...this.configured, backfill };
  }
}

/** Slurm refuses a setting with no value. */
function pasteable(line: string): string {
  return line === "PriorityFlags=" ? "# Delete the line PriorityFlags=NO_FAIR_TREE" : line;
}

/** Settings of Slurm's that --set takes, only to say that they are ignored. Any other name may be a slip. */
const IGNORABLE = /^(PriorityWeight(Assoc|Partition|QOS|TRES)|PriorityUsageResetPeriod|Preempt(Mode|Type))$/i;

/** The commands that give every user its account's fair share. None, if no account has two users with shares of their own. */
function sharingCommands(tree: AccountTree): string[] {
  const users = tree.filter(({ isUser, parent, shares }) => isUser && parent !== ROOT && shares !== "parent");
  const accounts = groupBy(users, ({ parent }) => tree[parent].name);
  if (accounts.size === users.length) return [];
  return [
    withFlags("sacctmgr modify user where", [`account=${[...accounts.keys()]}`, "set", "fairshare=parent"]),
  ];
}
