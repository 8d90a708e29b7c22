# The small market in which `prove --every-instance` finds exact worst ratios. Change the agents and rounds to try others.
version: 1
name: unit-cluster
description: Three agents share a capacity of 1 for three rounds; small enough to prove every instance
agents: 3
resources: [cpu]
rounds: 3
capacity: 1
valuations: { cpu: 1 }
demands: { uniform: [0, 1] }
mechanisms: [independent:max-min, fair-share:max-min, karma, lending]
episodes: 100
