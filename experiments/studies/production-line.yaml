format: 1
name: production-line
description: >-
  How long does an emergency stop take to the far end of a line, and may cameras share that line?
  Each station has a PLC, a drive and a camera, and hands the stop on to the next. All cameras send
  to one inspection PC at the head of the line, so each station adds 9 Mbit/s to the first link.
  All values are assumed.
engine: fast
duration: 2min
replications: 5

nodes:
  inspection: {}
  button: {server: &server {method_scans: 1, stack_delay: {exponential: 1ms}}}
network: {topology: line}

connections:
  start: {provider: button, consumer: station.first.plc, timeout: 60ms, demand: {every: 3s, lasts: 1500ms}}

cells:
  station:
    count: 8
    nodes:
      plc: {server: *server, jitter: {uniform: [0ms, 1ms]}}
      drive: {scan: 5ms}
      camera: {}
    connections:
      relay: {provider: plc, consumer: next.plc, timeout: 60ms}
      stop: {provider: plc, consumer: drive, timeout: 60ms}
    load:
      video: {kind: traffic, from: camera, to: inspection, rate: 9Mbps, burst: 20, arrivals: poisson}

functions:
  line_stop:
    connections: [start, station.relay, station.last.stop]
    response_time: 1s
    # Loose enough for ten minutes to settle; a plant needs far fewer.
    spurious_trips: 20/h

sweep:
  network.switch.scheduling: [fifo, priority]
  cells.station.count: [2, 4, 6, 8]
