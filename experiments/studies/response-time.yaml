format: 1
name: response-time
description: >-
  Does a demand always get through within twice the timeout plus a scan, even when frames are lost?
  The losses are far heavier than on a sound cable, to drive the response time towards that bound.
  The consumer resumes without an operator, so that most demands meet process values.
duration: 10min
replications: 5

nodes:
  saw: {scan: 10ms}
  # The clocks drift apart, so that each run meets every phase between the two scans.
  panel: {scan: 10ms, drift: 100ppm}
network: {topology: direct}

connections:
  estop:
    provider: saw
    consumer: panel
    mapper: pubsub
    timeout: 50ms
    operator_ack_necessary: false
    demand: {every: 500ms, lasts: 250ms}

sweep:
  network.loss: [0, 0.1, 0.2, 0.4]
