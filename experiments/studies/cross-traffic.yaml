format: 1
name: cross-traffic
description: >-
  How much camera traffic can share a port with a safety connection, for each kind of port?
  A camera on a gigabit link sends bursts to the consumer's node, whose link has 100 Mbit/s.
  The gates keep a quarter of each millisecond for safety frames, and the camera loses that share.
  All values are assumed.
engine: fast
duration: 1min
replications: 5

nodes:
  # The clocks drift apart, so that each run meets every phase between the scans and the gates.
  saw: {scan: 2ms, drift: -100ppm, server: {method_scans: 1}}
  panel: {scan: 2ms, drift: 100ppm}
  camera: {}

network:
  switch: {queue: 128, gates: {cycle: 1ms, safety_window: 250us}}
  links: {camera: {between: [camera, switch], rate: 1Gbps}}

connections:
  estop: {provider: saw, consumer: panel, timeout: 24ms, operator_ack_necessary: false}

load:
  video: {kind: traffic, from: camera, to: panel, rate: 20Mbps, burst: 20, arrivals: poisson}

functions:
  # Loose enough for five minutes to settle; a plant needs far fewer.
  stop: {connections: [estop], spurious_trips: 40/h}

sweep:
  network.switch.scheduling: [fifo, priority, gated]
  load.video.rate: [10Mbps, 30Mbps, 50Mbps, 70Mbps, 90Mbps, 110Mbps]
