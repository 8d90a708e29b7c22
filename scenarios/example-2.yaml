# The paper's Example 2, which shows why the past matters. Agent 0 is served alone in the first round.
# Independent then splits what is left evenly, for totals of (4, 2). SAMA evens them out to (3, 3).
version: 1
name: example-2
description: The paper's Example 2, where counting the past turns (4, 2) into (3, 3)
budget: [6]
forecast: none
instances:
  - valuations: [[1], [1]]
    demands: [[[2], [0]], [[2], [4]]]
mechanisms: [sama:pf, independent:pf]
