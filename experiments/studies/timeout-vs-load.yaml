format: 1
name: timeout-vs-load
extends: testbed.yaml
description: >-
  Which timeout keeps the testbed running under which load?
  Each client reads 1000 times a second, and the sixth overloads the server.
  The runs are short, so rare timeouts show only as upper bounds.
duration: 40s
replications: 5

load:
  stress: {kind: read, from: pc, to: saw, rate: 1000Hz, start: 1s}

functions:
  # Assumed targets. That for trips is loose enough for these runs to settle; a plant needs far fewer.
  emergency_stop: {connections: [estop], response_time: 220ms, spurious_trips: 60/h}

sweep:
  connections.estop.timeout: [60ms, 80ms, 100ms, 120ms]
  load.stress.clients: [0, 2, 4, 5, 6]
