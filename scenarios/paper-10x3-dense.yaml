# The setting of the paper's Table 2, with every demand present, which is what fits its SAMA(PF) row.
# Independent spends the budget in the first rounds, so SAMA's lead in NSW is large.
version: 1
name: paper-10x3-dense
description: Table 2's setting, with every demand present
agents: 10
resources: 3
rounds: 5
budget: { alpha: 0.5 }
valuations: { uniform: [0.1, 1] }
demands: { uniform: [0.1, 1], probability: 1 }
lies: { valuation: [0.1, 1], demand: [0, 1] }
mechanisms: [sama:pf, sama:pa, sama:exs-net, independent:pf, independent:pa, independent:exs-net]
episodes: 20
seed: 1
