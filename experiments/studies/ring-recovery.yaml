format: 1
name: ring-recovery
description: >-
  Which timeout rides through a broken ring, for each speed of recovery and each mapper?
  The cable between the two PLCs breaks about twice a minute, far more often than in a plant, so the
  trips count breaks and say nothing about a year. The ring always takes its whole recovery time,
  the repaired cable takes over without a gap, and TCP first repeats after 200 ms. All are assumed.
engine: fast
duration: 5min
replications: 5

nodes:
  # The clocks drift apart, so that the breaks meet every phase between the two scans.
  saw: {server: {method_scans: 1}}
  panel: {drift: 100ppm}
  press: {}
  robot: {}
network: {topology: ring}

connections:
  estop: {provider: saw, consumer: panel, timeout: 100ms, operator_ack_necessary: false}

faults:
  break: {kind: link_down, link: [saw, panel], rate: 2/min, lasts: 2s}

functions:
  # Of 120 breaks an hour, one in ten.
  ride_through: {connections: [estop], spurious_trips: 12/h}

sweep:
  connections.estop.mapper: [client_server, pubsub]
  network.recovery: [10ms, 30ms, 200ms, 500ms]
  connections.estop.timeout: [30ms, 60ms, 150ms, 250ms, 400ms, 550ms, 800ms]
