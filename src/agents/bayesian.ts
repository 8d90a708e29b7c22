import type { Instance, Report } from "../market/types.js";
import { LieSpace } from "../search/lie-space.js";
import { searchLies } from "../search/methods.js";
import { reportOf } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { argmax, times } from "../support/arrays.js";
import { defineStrategy, type PriorView, type Strategy } from "./define.js";

/** A report whose rounds are the phases of an episode, and whose demands are factors on the agent's need. */
type PhasedPolicy = Report;

const LARGEST_FACTOR = 4;
/** At this many trials it tries `POLICIES` on `samples` instances. Both grow with the root of the trials. */
const QUICK_TRIALS = 600;
const POLICIES = 60;
/** Policies first meet this share of the instances, and only this share of them goes on to the rest. */
const SCREENING = 1 / 4;
/** The search's last records meet again on new instances. */
const FINALISTS = 4;

export const bayesian: Strategy = defineStrategy("bayesian", {
  description: "Searches for the policy that does best on average over instances from the distribution",
  knows: "prior",
  settings: { samples: 32, phases: 2 },
  limits: { samples: [1, 10_000], phases: [1, Infinity] },
  async play(view, settings) {
    const { draw, rounds } = view;
    if (!draw) return ({ need }) => ({ demand: need });
    const phases = Math.min(Math.ceil(settings.phases), rounds);
    const growth = Math.sqrt(view.trials / QUICK_TRIALS);
    const sample = (): Instance[] => times(Math.ceil(settings.samples * growth), draw);
    const policy = await view.once(() => bestPolicy(view, phases, Math.ceil(POLICIES * growth), sample));
    return ({ round, need }) => ({
      valuations: policy.valuations,
      demand: demandOf(policy, need, round / rounds),
    });
  },
});

function demandOf(policy: PhasedPolicy, need: number[], progress: number): number[] {
  const factors = policy.demands[Math.floor(progress * policy.demands.length)];
  return need.map((amount, m) => amount * factors[m]);
}

async function bestPolicy(
  view: PriorView,
  phases: number,
  trials: number,
  sample: () => Instance[],
): Promise<PhasedPolicy> {
  const { agent, valuations, resources, rounds, lies, expectedValuations, simulate, random } = view;
  const scores = async (points: Point[], instances: Instance[]): Promise<number[]> => {
    const policies = points.map((point) => reportOf(point, resources));
    const totals = policies.map(() => 0);
    for (const instance of instances) {
      const lieOf = (policy: PhasedPolicy): Report => ({
        valuations: policy.valuations,
        demands: instance.demands.map((needs, round) => demandOf(policy, needs[agent], round / rounds)),
      });
      for (const [k, utility] of (await simulate(instance, policies.map(lieOf))).entries())
        totals[k] += utility;
    }
    return totals;
  };
  const space = new LieSpace(
    { valuations, demands: times(phases, () => valuations.map(() => 1)) },
    { ...lies, demand: valuations.map(() => [0, LARGEST_FACTOR]) },
    expectedValuations.toSpliced(agent, 1),
  );
  const training = sample();
  const screening = training.splice(0, Math.ceil(training.length * SCREENING));
  const screened = async (policies: Point[]): Promise<number[]> => {
    const early = await scores(policies, screening);
    const order = [...policies.keys()].sort((a, b) => early[b] - early[a]);
    const through = order.slice(0, Math.ceil(order.length * SCREENING));
    const late = await scores(
      through.map((k) => policies[k]),
      training,
    );
    return early.map((score, k) => score + (late[through.indexOf(k)] ?? 0));
  };
  const { records } = await searchLies({
    space,
    score: screened,
    enough: Infinity,
    method: "adaptive",
    trials,
    random,
  });
  // A policy fitted to a few instances may only have learnt their accidents.
  const finalists = [space.truth, ...records.slice(-FINALISTS).map(({ point }) => point)];
  return reportOf(finalists[argmax(await scores(finalists, sample()))], resources);
}
