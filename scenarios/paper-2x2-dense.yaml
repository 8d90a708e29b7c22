# The setting of the paper's Table 1, with every demand present, which is what fits its SAMA(PF) row.
# SAMA raises welfare over Independent, and is the easier of the two to game. PA can be gamed as well.
version: 1
name: paper-2x2-dense
description: Table 1's setting, with every demand present
agents: 2
resources: 2
rounds: 5
budget: { alpha: 0.5 }
valuations: { uniform: [0.1, 1] }
demands: { uniform: [0.1, 1], probability: 1 }
lies: { valuation: [0.1, 1], demand: [0, 1] }
mechanisms: [sama:pf, sama:pa, sama:exs-net, independent:pf, independent:pa, independent:exs-net]
episodes: 200
seed: 1
