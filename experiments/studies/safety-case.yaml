format: 1
name: safety-case
description: >-
  Which timeout stops the saw within 300 ms, and trips it without cause less than twice a day?
  A panel's emergency stop reaches the saw over Client/Server. The PLCs are the testbed's, with its
  fitted stack delay. The targets, the loss, the stall, the drift and the operator are assumed.
engine: fast
duration: 4h
replications: 10

nodes:
  panel: {scan: 10ms, server: {method_scans: 5, stack_delay: {exponential: 3.5ms}}}
  # The clocks drift apart, so that each run meets every phase between the two scans.
  saw: {scan: 10ms, drift: 50ppm}
network: {topology: star, loss: 1e-10}

connections:
  estop:
    provider: panel
    consumer: saw
    timeout: 120ms
    operator: {ack_after: 20s}
    demand: {every: 1min, lasts: 1s}

faults:
  housekeeping: {kind: server_stall, node: panel, every: 1s, lasts: 4ms}

functions:
  emergency_stop:
    connections: [estop]
    response_time: 300ms
    spurious_trips: 2/d
    availability: 0.998
    sil: 3

sweep:
  connections.estop.timeout: [80ms, 100ms, 120ms, 140ms, 160ms]

fitted: [nodes.panel.server.stack_delay]
