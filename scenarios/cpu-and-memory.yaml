# Jobs need CPUs and memory in proportion, so more of one is no use without the other. Every number is made up.
version: 1
name: cpu-and-memory
description: Three teams whose jobs need CPUs and memory in proportion (made-up numbers)
agents: [Simulation, Analytics, Web]
resources: [cpu, memory]
rounds: 10
capacity: { cpu: 64, memory: 256 }
utility: leontief
valuations: { cpu: 1, memory: 0.25 }
demands:
  uniform: [0.2, 1]
  scale: [[60, 60], [15, 250], [30, 120]]
episodes: 30
