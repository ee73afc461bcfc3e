format: 1
name: testbed-timeouts
extends: testbed.yaml
description: >-
  How often does the unloaded testbed time out at each timeout?
  The bands are what we take the published words to mean. 100 ms was recommended but not
  measured, so it has none.
replications: 20

sweep:
  connections.estop.timeout: [40ms, 60ms, 80ms, 100ms]

measured:
  at_40ms:
    connection: estop
    figure: timeout_share
    low: 0.999
    high: 1
    reported: every call times out
    where: {connections.estop.timeout: 40ms}
  at_60ms:
    connection: estop
    figure: timeout_share
    low: 0.005
    high: 0.4
    reported: most succeed, some time out
    where: {connections.estop.timeout: 60ms}
  at_80ms:
    connection: estop
    figure: timeout_share
    high: 0.005
    reported: almost none time out
    where: {connections.estop.timeout: 80ms}
