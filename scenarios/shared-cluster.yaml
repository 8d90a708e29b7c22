# Six teams share a week's quota of a compute cluster, and ask for hours each working day. Their needs are bursty.
# The quota covers about half of the GPU hours that they need, and about 80% of the CPU hours.
# Every name and number here is made up. Copy this file and put in your own.
version: 1
name: shared-cluster
description: Six teams ask for GPU and CPU hours over five days (made-up numbers)
agents: [Training, Vision, Search, Analytics, Builds, Interns]
resources: [GPU hours, CPU hours]
rounds: 5
budget: { GPU hours: 1500, CPU hours: 36000 }
valuations: # what an hour is worth to each team; it varies by half from week to week
  uniform: [0.5, 1.5]
  scale:
    - [3.0, 0.02]
    - [2.5, 0.03]
    - [1.5, 0.05]
    - [0.8, 0.08]
    - [0.5, 0.10]
    - [1.0, 0.04]
demands: # a usual busy day, in hours; a real one is from a fifth of that to nearly double
  uniform: [0.2, 1.8]
  probability: 0.6
  scale:
    - [520, 1500]
    - [260, 1200]
    - [120, 3500]
    - [40, 5000]
    - [20, 3400]
    - [40, 400]
mechanisms: [sama:pf, reserve:pf, independent:pf, even:max-min]
episodes: 100
seed: 1
