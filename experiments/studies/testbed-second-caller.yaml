format: 1
name: testbed-second-caller
extends: testbed.yaml
description: >-
  What happens when another client calls the same method?
  The safety call waits five scans behind it, which a timeout of 80 ms does not cover.
  The band is what we take the published words to mean. The caller's rate is our assumption.

load:
  second_caller: {kind: call, from: pc, to: saw, rate: 1Hz, start: 1s}

measured:
  longest:
    connection: estop
    figure: rtt_max
    low: 100ms
    reported: over 100 ms
    where: {connections.estop.timeout: 80ms}
