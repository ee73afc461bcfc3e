format: 1
name: mobile-robots
description: >-
  How long is a robot without process values when it changes machine, and how long may a Wi-Fi
  handover take at a timeout of 400 ms? Two robots visit three machines in turn, and drive for 1 s
  between them. A third reaches the store whenever it is meant to reach the lathe, and must get no
  process values there. The radio's extra delay has a reported median; its spread and all else are
  assumed. Handovers are far more frequent than in a plant.
duration: 70s
replications: 3

nodes:
  m1: &machine {server: {method_scans: 1}}
  m2: *machine
  m3: *machine
  stray: {scan: 20ms}
partners:
  press: {node: m1}
  lathe: {node: m2}
  store: {node: m3}

network:
  topology: wifi
  wifi:
    stations: [agv.robot, stray]
    extra_delay: {lognormal: {median: 3.5ms, sigma: 0.6}}
    handover: {every: {exponential: 10s}, lasts: 100ms}

cells:
  agv:
    count: 2
    nodes: {robot: {scan: 20ms}}
    connections:
      dock:
        consumer: robot
        timeout: 400ms
        operator_ack_necessary: false
        visits:
          - {partner: press, at: 0s, lasts: 4s}
          - {partner: lathe, at: 5s, lasts: 4s}
          - {partner: store, at: 10s, lasts: 4s}
        repeat: 15s
        stagger: 5s

connections:
  stray_dock:
    consumer: stray
    timeout: 400ms
    operator_ack_necessary: false
    operator: {ack_after: 1s}
    visits:
      - {partner: press, at: 10s, lasts: 4s}
      - {partner: lathe, at: 15s, lasts: 4s, reaches: store}
      - {partner: store, at: 20s, lasts: 4s}
    repeat: 15s

sweep:
  network.wifi.handover.lasts: [50ms, 150ms, 250ms, 500ms]
