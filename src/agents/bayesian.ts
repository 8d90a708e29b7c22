import { argmax, times } from "../market/arrays.js";
import type { Instance, Lie } from "../market/types.js";
import { defineStrategy, type PriorView, type Strategy } from "./define.js";
import { LieSpace } from "./search/lie-space.js";
import { searchLies } from "./search/methods.js";

/** The valuations to claim, then for each phase of the episode a factor on its need of each resource. */
type Policy = number[];

const LARGEST_FACTOR = 4;
/** Each policy is tried on many instances, so it gets this share of the effort's trials. */
const POLICY_SHARE = 1 / 5;
/** The search's last records meet again on new instances. */
const FINALISTS = 4;

export const bayesian: Strategy = defineStrategy("bayesian", {
  description: "Searches for the policy that does best on average over instances from the distribution",
  knows: "prior",
  settings: { samples: 16, phases: 3 },
  limits: { samples: [1, 10_000], phases: [1, Infinity] },
  async play(view, settings) {
    const { draw, resources, rounds } = view;
    if (!draw) return ({ need }) => ({ demand: need });
    const phases = Math.min(Math.ceil(settings.phases), rounds);
    const imagine = (): Instance[] => times(Math.ceil(settings.samples), draw);
    const policy = await view.once(() => bestPolicy(view, phases, imagine));
    return ({ round, need }) => ({
      valuations: policy.slice(0, resources),
      demand: demandOf(policy, need, round / rounds),
    });
  },
});

function demandOf(policy: Policy, need: number[], progress: number): number[] {
  const phase = Math.floor(progress * (policy.length / need.length - 1));
  return need.map((amount, m) => amount * policy[(phase + 1) * need.length + m]);
}

async function bestPolicy(view: PriorView, phases: number, imagine: () => Instance[]): Promise<Policy> {
  const { agent, valuations, resources, rounds, lies, expectedValuations, simulate, trials, random } = view;
  const scores = async (policies: Policy[], instances: Instance[]): Promise<number[]> => {
    const totals = policies.map(() => 0);
    for (const instance of instances) {
      const lieOf = (policy: Policy): Lie => ({
        valuations: policy.slice(0, resources),
        demands: instance.demands.map((needs, round) => demandOf(policy, needs[agent], round / rounds)),
      });
      for (const [k, utility] of (await simulate(instance, policies.map(lieOf))).entries())
        totals[k] += utility;
    }
    return totals;
  };
  const space = new LieSpace(
    { valuations, demands: times(phases, () => valuations.map(() => 1)) },
    { valuation: lies.valuation, demand: valuations.map(() => [0, LARGEST_FACTOR]) },
    expectedValuations.toSpliced(agent, 1),
  );
  const training = imagine();
  const { records } = await searchLies({
    space,
    score: (policies) => scores(policies, training),
    ceiling: Infinity,
    method: "adaptive",
    trials: Math.ceil(trials * POLICY_SHARE),
    random,
  });
  // A policy fitted to a few instances may only have learnt their accidents.
  const finalists = [space.truth, ...records.slice(-FINALISTS).map(({ point }) => point)];
  return finalists[argmax(await scores(finalists, imagine()))];
}
