# The example in figure 4 of Vuppalapati et al., Karma: Resource Allocation for Dynamic Demands (OSDI 2023).
# A gets 9 by telling the truth, and 10 by asking for nothing in the first round.
version: 1
name: karma-figure-4
description: Karma's example, where lying low in one round turns 9 into 10
agents: [A, B, C, D]
capacity: 8
instances:
  - valuations: [[1], [1], [1], [1]]
    demands: [[[8], [8], [0], [0]], [[8], [0], [8], [0]], [[8], [8], [0], [0]]]
mechanisms: ["karma(alpha=0)"]
