# Four teams share 100 CPUs for two weeks, by the day. Each has paid for a different part of the cluster, and is idle on
# some days. Every name and number here is made up. Copy this file and put in your own.
version: 1
name: small-cluster
description: Four teams with unequal weights share CPUs that renew each day (made-up numbers)
agents: [Vision, Language, Robotics, Students]
resources: [cpu]
rounds: 14
capacity: 100
weights: { Vision: 3, Language: 3, Robotics: 2, Students: 1 }
valuations: { cpu: 1 }
demands: { uniform: [0.3, 1], probability: 0.7, scale: [80, 70, 50, 40] }
episodes: 30
