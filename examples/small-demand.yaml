# One round and one unit. Agent 0 needs a quarter of it, and agent 1 all of it.
version: 1
budget: 1
instances:
  - valuations: [[1], [1]]
    demands: [[[0.25], [1]]]
mechanisms: [independent:pa]
