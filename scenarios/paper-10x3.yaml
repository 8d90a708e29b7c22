# The setting of the paper's Table 2, with its generator as stated: each demand is present half the time.
# NSW comes out more than ten times below the printed SAMA(PF) figure.
version: 1
name: paper-10x3
description: Table 2's setting, with demands present half the time, as stated
agents: 10
resources: 3
rounds: 5
budget: { alpha: 0.5 }
valuations: { uniform: [0.1, 1] }
demands: { uniform: [0.1, 1], probability: 0.5 }
lies: { valuation: [0.1, 1], demand: [0, 1] }
mechanisms: [sama:pf, sama:pa, sama:exs-net, independent:pf, independent:pa, independent:exs-net]
episodes: 20
seed: 1
