# The setting of the paper's Table 1, with its generator as stated: each demand is present half the time.
# Here Independent(PF) has a higher NSW than SAMA(PF), the reverse of the printed table.
version: 1
name: paper-2x2
description: Table 1's setting, with demands present half the time, as stated
agents: 2
resources: 2
rounds: 5
budget: { alpha: 0.5 }
valuations: { uniform: [0.1, 1] }
demands: { uniform: [0.1, 1], probability: 0.5 }
lies: { valuation: [0.1, 1], demand: [0, 1] }
mechanisms: [sama:pf, sama:pa, sama:exs-net, independent:pf, independent:pa, independent:exs-net]
episodes: 200
seed: 1
