# The example in figure 3 of Vuppalapati et al., Karma: Resource Allocation for Dynamic Demands (OSDI 2023).
# Max-min in each round gives totals of 10, 9 and 5. Karma gives 8 each.
version: 1
name: karma-figure-3
description: Karma's example, where credits turn (10, 9, 5) into (8, 8, 8)
agents: [A, B, C]
capacity: 6
instances:
  - valuations: [[1], [1], [1]]
    demands: [[[3], [2], [1]], [[3], [0], [0]], [[0], [3], [0]], [[2], [2], [4]], [[2], [3], [5]]]
mechanisms: [independent:max-min, karma]
