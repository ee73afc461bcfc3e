format: 1
name: testbed-stress
extends: testbed.yaml
description: >-
  What does read load on the server do to the testbed's safety connection?
  One to ten clients each read 1000 times a second, and the timeout is 80 ms.
  The bands are what we take the published words to mean.

load:
  stress:
    kind: read
    from: pc
    to: saw
    rate: 1000Hz
    start: 1s   # fitted: under overload, short round trips were seen only at the start

fitted: [load.stress.start]

sweep:
  load.stress.clients: {from: 1, to: 10, step: 1}

measured:
  shortest:
    connection: estop
    figure: rtt_min
    low: 39ms
    high: 47ms
    reported: about 40 ms
    where: {load.stress.clients: [1, 10], connections.estop.timeout: 80ms}
  light_mean:
    connection: estop
    figure: rtt_mean
    low: 48ms
    high: 54ms
    reported: about 51 ms
    where: &light {load.stress.clients: [1, 5], connections.estop.timeout: 80ms}
  light_longest:
    connection: estop
    figure: rtt_max
    low: 70ms
    high: 100ms
    reported: about 80 ms or a little more
    where: *light
  light_timeouts:
    connection: estop
    figure: timeout_share
    high: 0.01
    reported: rare timeouts
    where: *light
  overload_mean:
    connection: estop
    figure: rtt_mean
    low: 85ms
    high: 105ms
    reported: 90 to 100 ms
    where: &overload {load.stress.clients: [6, 10], connections.estop.timeout: 80ms}
  overload_longest:
    connection: estop
    figure: rtt_max
    low: 800ms
    high: 1500ms
    reported: about 1 s
    where: *overload
  overload_availability:
    connection: estop
    figure: availability
    high: 0.5
    reported: mostly in the safe state
    where: *overload
