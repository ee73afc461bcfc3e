# Format 1, as users wrote it. Every later version must read this file and results.db beside it,
# so neither is ever rewritten.
format: 1
name: format-1
engine: fast
duration: 4s
replications: 2
nodes:
  saw: {scan: 10ms, phase: 5ms, server: {method_scans: 5, read_time: 180us}}
  panel: {scan: 10ms, phase: 0ms}
  robot: {jitter: {uniform: [0ms, 1ms]}, drift: 20ppm}
  tester: {}
network:
  topology: ring
  recovery: 30ms
  switch: {queue: 128, scheduling: priority}
connections:
  estop:
    provider: saw
    consumer: panel
    timeout: 150ms
    error_interval_limit: 60min
    operator_ack_necessary: false
    demand: {every: 1s, lasts: 600ms}
  onward:
    provider: panel
    consumer: [robot]
    mapper: pubsub
    timeout: 60ms
    data: [Boolean, Int16]
    operator: {ack_after: 100ms}
load:
  hmi: {kind: read, from: tester, to: robot, clients: 2, rate: 50Hz, arrivals: poisson}
  video: {kind: traffic, from: tester, to: robot, rate: 1Mbps}
  recipe: {kind: pubsub_method, from: tester, to: robot, rate: 5Hz}
faults:
  emi: {kind: corruption, connection: onward/robot, field: data, at: [2800ms]}
  cut: {kind: link_down, link: [robot, tester], at: 2s, lasts: 1s}
functions:
  stop: {connections: [estop, onward], response_time: 600ms, sil: 3}
sweep:
  connections.estop.timeout: [100ms, 150ms]
