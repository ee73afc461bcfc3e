format: 1
name: mappers
description: >-
  Which mapper copes better with lost frames, Client/Server or PubSub?
  TCP waits 200 ms before it sends a lost segment again, while PubSub repeats its SPDU at every scan.
  The method answers within one scan, so that the two are equally fast without loss.
duration: 5min
replications: 5

nodes:
  saw: {scan: 10ms, server: {method_scans: 1}}
  # The clocks drift apart, so that each run meets every phase between the two scans.
  panel: {scan: 10ms, drift: 100ppm}
network: {topology: direct}

connections:
  estop:
    provider: saw
    consumer: panel
    timeout: 60ms
    operator_ack_necessary: false
    demand: {every: 500ms, lasts: 250ms}

sweep:
  connections.estop.mapper: [client_server, pubsub]
  network.loss: [0.0001, 0.001, 0.01, 0.1]
