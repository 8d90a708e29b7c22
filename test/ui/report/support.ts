import { auditJob } from "../../../src/arena/audit/job.js";
import { createArena } from "../../../src/arena/container.js";
import { paperJob } from "../../../src/arena/paper/job.js";
import { runJob } from "../../../src/arena/run/job.js";
import { sweepJob } from "../../../src/arena/sweep/job.js";
import { tournamentJob } from "../../../src/arena/tournament/job.js";
import { BARRIER } from "../../../src/arena/work/job.js";
import { perform } from "../../../src/arena/work/tasks.js";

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
    paperJob({ episodes: 1, mechanisms: ["independent:pa"], effort: "none", ...options }),
};

/** Performs a job in this process, and gives what its log would hold. */
export async function outcomeOf(pending) {
  const [job, arena] = await Promise.all([pending, createArena({})]);
  for (const unit of job.units()) if (unit !== BARRIER) job.absorb(await perform(unit, arena));
  return { command: job.command, settings: job.settings, summary: job.summary(true) };
}

export function textOf(markup) {
  return markup
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
}
