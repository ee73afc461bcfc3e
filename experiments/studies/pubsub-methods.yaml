format: 1
name: pubsub-methods
description: >-
  How fast is a method call over PubSub beside one over Client/Server, with and without gated ports,
  and does each call still run exactly once when frames are lost or arrive twice?
  Two cameras send bursts through the callee's port. Both methods answer within one scan,
  and the calls of both travel in the class that the gates protect.
engine: fast
duration: 30s
replications: 5

nodes:
  # The clocks drift apart, so that each run meets every phase between the two scans.
  caller: {scan: 2ms, drift: 100ppm}
  callee: {scan: 2ms, server: {method_scans: 1}}
  camera1: {}
  camera2: {}

network:
  switch: {gates: {cycle: 1ms, safety_window: 250us}}

# The Client/Server calls go to this provider's method, which its own consumer leaves free.
connections:
  estop:
    {provider: callee, consumer: caller, mapper: pubsub, timeout: 50ms, operator_ack_necessary: false}

load:
  client_server: {kind: call, from: caller, to: callee, rate: 20Hz, arrivals: poisson, class: safety}
  pubsub:
    kind: pubsub_method
    from: caller
    to: callee
    rate: 20Hz
    arrivals: poisson
    class: safety
    duplication: 0.05
    duplicate_delay: {exponential: 10ms}
  video1: {kind: traffic, from: camera1, to: callee, rate: 25Mbps, burst: 60, arrivals: poisson}
  video2: {kind: traffic, from: camera2, to: callee, rate: 25Mbps, burst: 60, arrivals: poisson}

sweep:
  network.loss: [0, 0.01]
  network.switch.scheduling: [fifo, gated]
