import { auditJob, fold, reproduceJob, runJob, sweepJob, tournamentJob } from "../../support/jobs.js";

export const AGENT = "<b>Ann</b><img>";
export const RESOURCE = `a.b[0]"'&</text>`;

/** PA rewards the first agent for asking for more than its 0.25. */
export const SCENARIO = {
  version: 1,
  name: "</title><script>1</script>",
  agents: [AGENT, `constructor ${"W東".repeat(8)}`],
  resources: [RESOURCE],
  budget: 1,
  instances: [0.25, 0.3].map((need) => ({ valuations: [[1], [1]], demands: [[[need], [1]]] })),
  lies: { valuation: [0.1, 1], demand: [0, 1] },
  mechanisms: ["independent:pa", "even:max-min"],
};

export const JOBS = {
  run: (options?) => runJob(SCENARIO, { ...options }),
  audit: (options?) => auditJob(SCENARIO, { effort: "quick", maxGain: 0.01, ...options }),
  tournament: (options?) => tournamentJob(SCENARIO, { strategies: ["greedy"], ...options }),
  sweep: (options?) => sweepJob(SCENARIO, { vary: "supply=0.4:0.8:0.2", ...options }),
  reproduce: (options?) =>
    reproduceJob({ episodes: 1, mechanisms: ["independent:pa"], effort: "none", ...options }),
};

/** Performs a job in this process, and gives what its log would hold. */
export async function outcomeOf(pending) {
  const job = await pending;
  return { command: job.command, settings: job.settings, summary: await fold(job) };
}
