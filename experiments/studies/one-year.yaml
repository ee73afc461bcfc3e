format: 1
name: one-year
extends: testbed.yaml
description: >-
  How often does a connection trip in a year of rare errors and rare loss?
  The testbed's connection meets one corrupted response a day, and each link loses one frame in
  ten million. An error trips if it follows another within 600 minutes, as about a third do.
  A lost call or answer trips too, since TCP repeats it only after the timeout of 150 ms.
  The year is cut into four independent quarters, which gives intervals and uses several cores.
engine: fast
duration: 2190h
replications: 4

network:
  loss: 1e-7

connections:
  estop:
    timeout: 150ms
    error_interval_limit: 600min
    operator_ack_necessary: true
    operator: {ack_after: 1min}

faults:
  emi: {kind: corruption, connection: estop, field: data, rate: 1/d}
