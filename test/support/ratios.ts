/** One resource with a capacity of 1, and true and false demands from 0 to 1. */
export const unitCluster = (agents: number, rounds: number, rest: object = {}) => ({
  version: 1,
  agents,
  resources: ["cpu"],
  rounds,
  capacity: 1,
  valuations: { cpu: 1 },
  demands: { uniform: [0, 1] },
  ...rest,
});

export interface KnownRatio {
  mechanism: string;
  agents: number;
  rounds: number;
  ratio: number;
  weights?: number[];
  lies?: { direction: "over" };
  coalition?: number;
}

const DYNAMIC = "fair-share:max-min";

/** Worst ratios over every instance of `unitCluster`, from an independent implementation. */
export const KNOWN_RATIOS: KnownRatio[] = [
  { mechanism: DYNAMIC, agents: 2, rounds: 4, ratio: 1 },
  { mechanism: DYNAMIC, agents: 3, rounds: 2, ratio: 1 },
  { mechanism: DYNAMIC, agents: 3, rounds: 3, ratio: 9 / 8 },
  { mechanism: DYNAMIC, agents: 3, rounds: 4, ratio: 8 / 7 },
  { mechanism: DYNAMIC, agents: 4, rounds: 3, ratio: 6 / 5 },
  { mechanism: DYNAMIC, agents: 3, rounds: 3, ratio: 1, lies: { direction: "over" } },
  { mechanism: DYNAMIC, agents: 3, rounds: 3, ratio: 7 / 6, weights: [1, 2, 3] },
  { mechanism: DYNAMIC, agents: 3, rounds: 2, ratio: 6 / 5, coalition: 2 },
  { mechanism: DYNAMIC, agents: 3, rounds: 3, ratio: 5 / 4, coalition: 2 },
  { mechanism: "fair-share(halfLife=2):max-min", agents: 3, rounds: 3, ratio: 1 },
  { mechanism: "fair-share(halfLife=6):max-min", agents: 3, rounds: 3, ratio: 1.019803 },
  { mechanism: "karma", agents: 3, rounds: 3, ratio: 28 / 25 },
  { mechanism: "karma", agents: 3, rounds: 3, ratio: 1, lies: { direction: "over" } },
  { mechanism: "karma(alpha=1)", agents: 3, rounds: 3, ratio: 11 / 10 },
  { mechanism: "lending", agents: 3, rounds: 3, ratio: 1 },
];

export function titleOf({ mechanism, agents, rounds, weights, lies, coalition }: KnownRatio): string {
  const terms = [
    weights && `weights ${weights}`,
    lies && "over-reports",
    coalition && `coalition of ${coalition}`,
  ];
  return [`${mechanism} ${agents}x${rounds}`, ...terms.filter(Boolean)].join(", ");
}

/** The scenario and the options that prove it. */
export function proofOf({
  mechanism,
  agents,
  rounds,
  weights,
  lies,
  coalition,
}: KnownRatio): [object, object] {
  const scenario = unitCluster(agents, rounds, { ...(weights && { weights }), ...(lies && { lies }) });
  return [scenario, { mechanisms: [mechanism], everyInstance: true, gap: 0, coalition }];
}
