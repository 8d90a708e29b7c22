import { z } from "zod";
import { queuePolicySchema } from "../../queue/model/policy.js";
import { ownersOf, type PackedSite, packedSiteSchema, unpackSite } from "../../queue/model/site.js";
import { type Runner, resultOf } from "../../runner/task.js";
import { times } from "../../support/arrays.js";
import { unknownName } from "../../support/errors.js";
import { isRecord } from "../../support/json.js";
import { type Locate, validate } from "../../support/validate.js";
import { type Document, table } from "../../ui/document.js";
import { bestFirst, HONEST_FACTOR, StagePlays } from "./plays.js";
import { changeText, exploitSentence, lengthText, policyText } from "./sentences.js";
import type { QueueExploit, QueueSettings, QueueSummary } from "./summary.js";
import { type AttackEntry, type HonestEntry, type PlayUnit, sourceOf } from "./task.js";

const witnessSchema = z.object({
  version: z.literal(2, { error: "must be 2. A later format needs a later release" }),
  kind: z.literal("queue"),
  /** The exploit and its gain, in words. */
  sentence: z.string(),
  user: z.string(),
  attack: z.string(),
  isIncentive: z.boolean(),
  /** The change in the user's mean wait, as a share of the honest one. */
  waitChange: z.number(),
  policy: queuePolicySchema,
  /** These give the shaken copies. */
  seed: z.int(),
  copies: z.int().min(2).max(1000),
  site: packedSiteSchema,
});
/** An exploit of a queue, with the jobs and all else that is needed to play it again. */
export interface QueueWitness extends z.infer<typeof witnessSchema> {}

/** What `replay --json` prints for the witness of a queue. */
export interface QueueReplay extends QueueExploit {
  version: 2;
  /** Whether it is still an exploit. */
  holds: boolean;
  recordedWaitChange: number;
}

export function isQueueWitness(content: unknown): content is QueueWitness {
  return isRecord(content) && content.kind === "queue";
}

export function parseQueueWitness(content: unknown, locate: Locate): QueueWitness {
  return validate(witnessSchema, content, locate);
}

/** Of the exploit that cuts a wait most, under any of the policies. */
export function witnessOf(
  settings: QueueSettings,
  { results }: QueueSummary,
  site: PackedSite,
): QueueWitness | undefined {
  const [exploit] = bestFirst(
    results.flatMap((result, k) =>
      result.exploit ? { ...result.exploit, policy: settings.policies[k].policy } : [],
    ),
  );
  if (!exploit) return undefined;
  return {
    version: 2,
    kind: "queue",
    sentence: exploitSentence(settings, exploit),
    user: exploit.user,
    attack: exploit.name,
    isIncentive: settings.attacks.some(({ name, isIncentive }) => name === exploit.name && isIncentive),
    waitChange: Number(exploit.waitChange),
    policy: exploit.policy,
    seed: settings.seed,
    copies: settings.copies,
    site,
  };
}

export async function replayQueueOn(runner: Runner, witness: QueueWitness): Promise<QueueReplay> {
  const { user, attack, isIncentive, policy, seed, copies, site } = witness;
  const { users, owners } = ownersOf(unpackSite(site));
  if (!users.includes(user)) throw unknownName("user", user, users);
  const counts = users.map((name) => ({ name, jobs: 0 }));
  for (const owner of owners) counts[owner].jobs++;
  const plays = new StagePlays(counts, copies);
  const shared = {
    task: "queue-play",
    source: sourceOf(site),
    label: "",
    policy,
    seed,
    stage: "confirm",
  } as const;
  const units: PlayUnit[] = [
    { ...shared, derived: { site }, copies: times(copies, (copy) => copy), liar: { user, attack } },
    { ...shared, derived: { site }, copies: times(HONEST_FACTOR * copies, (copy) => copy) },
  ];
  for (const unit of units)
    for (const entry of await resultOf<HonestEntry | AttackEntry>(runner, unit)) plays.add(entry);
  const effect = plays.effect(user, { name: attack, isIncentive }) as QueueExploit;
  return { version: 2, holds: effect.isExploit, recordedWaitChange: witness.waitChange, ...effect };
}

export function queueReplayDocument({ sentence, policy }: QueueWitness, replay: QueueReplay): Document {
  const { holds, name, honestWait, meanWait, waitChange, othersWaitChange, recordedWaitChange } = replay;
  const numbers = `the wait changes by ${changeText(waitChange)} now, and by ${changeText(recordedWaitChange)} as recorded`;
  const rows = [
    ["honest", honestWait],
    [name, meanWait],
  ] as const;
  return {
    title: `Replay under ${policyText(policy)}`,
    subtitles: [`The witness says: ${sentence}`],
    finding: [
      `${holds ? "The exploit holds" : "The exploit is gone"}: ${numbers}. The other users' wait changes by ${changeText(othersWaitChange)}.`,
    ],
    blocks: [
      table(
        ["", "mean wait", "spread", "shaken copies"],
        rows.map(([label, { mean, std, n }]) => [label, lengthText(mean), lengthText(std), n]),
      ),
    ],
  };
}
