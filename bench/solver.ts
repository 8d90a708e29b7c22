/** PF beside Clarabel, PF as the agents grow, and PA beside N + 1 cold solves. */
import { constant, Problem as Program, variable } from "cvxjs";
import { EisenbergGaleSolver } from "../dist/market/eisenberg-gale/solver.js";
import { copyProblem, emptyProblem, type Problem, trimToBudget } from "../dist/market/problem.js";
import { type Matrix, mean, times } from "../dist/support/arrays.js";
import { certificateGap, dot, randomProblem } from "../test/support/problems.js";
import { microseconds, printTable } from "./measure.js";

function problemsOf(kind: string, agents: number, resources: number): Problem[] {
  const count = agents < 100 ? 50 : 8;
  return times(count, (seed) =>
    copyProblem(randomProblem(kind, seed, agents, resources), emptyProblem({ agents, resources })),
  );
}

async function ours(problems: Problem[]): Promise<{ time: number; gap: number }> {
  const solver = new EisenbergGaleSolver(problems[0].demands.length, problems[0].budget.length);
  const time = await microseconds(problems, (problem) => solver.solve(problem));
  return {
    time,
    gap: Math.max(...problems.map((problem) => certificateGap(problem, solver.solve(problem)))),
  };
}

/** In matrix form, with the allocation as one vector, which is the quickest for cvxjs to build. */
async function clarabel({
  valuations,
  demands,
  budget,
  past,
}: Problem): Promise<{ allocation: Matrix; solving: number }> {
  const [agents, resources] = [demands.length, budget.length];
  const amounts = variable(agents * resources);
  const worth = times(agents, (i) =>
    times(agents * resources, (k) => (Math.floor(k / resources) === i ? valuations[i][k % resources] : 0)),
  );
  const totals = times(resources, (m) => times(agents * resources, (k) => Number(k % resources === m)));
  const held = valuations.map((values, i) => dot(values, past[i]));
  const solution = await Program.maximize(constant(worth).matmul(amounts).add(constant(held)).log().sum())
    .subjectTo([
      amounts.ge(0),
      amounts.le(constant(demands.flat())),
      constant(totals).matmul(amounts).le(constant(budget)),
    ])
    .solve();
  const flat = solution.valueOf(amounts);
  if (!flat) throw new Error(`Clarabel ended as ${solution.status}`);
  const allocation = demands.map((row, i) =>
    row.map((most, m) => Math.min(Math.max(flat[i * resources + m], 0), most)),
  );
  return { allocation: trimToBudget(allocation, budget), solving: 1e6 * (solution.solveTime ?? Number.NaN) };
}

const SHAPES = [
  [2, 2],
  [10, 3],
  [100, 10],
];

// Clarabel's WebAssembly is compiled in the background at first, which would slow whatever is being timed.
for (const [agents, resources] of SHAPES.slice(0, 2)) {
  await ours(problemsOf("plain", agents, resources));
  await microseconds(problemsOf("plain", agents, resources), clarabel);
}

const beside: (string | number)[][] = [];
for (const [agents, resources] of SHAPES) {
  const problems = problemsOf("plain", agents, resources);
  const { time, gap } = await ours(problems);
  const peerTime = await microseconds(problems, clarabel);
  const answers = [];
  const start = performance.now();
  for (const problem of problems) answers.push(await clarabel(problem));
  const solving =
    mean(answers.map((answer) => answer.solving)) / ((1000 * (performance.now() - start)) / problems.length);
  const peerGap = Math.max(...answers.map(({ allocation }, k) => certificateGap(problems[k], allocation)));
  beside.push([
    `${agents}x${resources}`,
    time,
    gap,
    peerTime,
    peerGap,
    `${Math.round(100 * (1 - solving))}%`,
    peerTime / time,
  ]);
}
printTable(
  [
    "one cold PF solve",
    "ours, µs",
    "worst gap",
    "Clarabel, µs",
    "worst gap",
    "of it building",
    "times faster",
  ],
  ...beside,
);

const growth: (string | number)[][] = [];
for (const kind of ["plain", "tied", "near-tie"]) {
  const [small, large] = [await ours(problemsOf(kind, 100, 10)), await ours(problemsOf(kind, 1000, 10))];
  growth.push([kind, small.time, large.time, large.gap, large.time / small.time]);
}
printTable(["valuations", "100x10, µs", "1000x10, µs", "worst gap", "times the cost"], ...growth);

const partial: (string | number)[][] = [];
for (const [agents, resources] of SHAPES.slice(1)) {
  const problems = problemsOf("plain", agents, resources);
  const [solver, kept] = [new EisenbergGaleSolver(agents, resources), new Float64Array(agents)];
  const absences = problems.flatMap((problem) =>
    problem.demands.map((row, i) => ({ ...problem, demands: problem.demands.with(i, row.slice().fill(0)) })),
  );
  const cold =
    (agents + 1) * (await microseconds([...problems, ...absences], (problem) => solver.solve(problem)));
  const warm = await microseconds(problems, (problem) => {
    solver.solve(problem);
    solver.externalities(kept);
  });
  partial.push([`${agents}x${resources}`, warm, cold, cold / warm]);
}
printTable(["PA", "ours, µs", "N + 1 cold solves, µs", "times faster"], ...partial);
