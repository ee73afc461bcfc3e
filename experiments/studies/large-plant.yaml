format: 1
name: large-plant
description: >-
  In a plant of 1,000 connections, which come closest to their timeout?
  A hundred cells hang on one core switch. In each a PLC stops three machines, hears from them and
  from a door, and is interlocked with both neighbours. One hall controller can stop every cell.
  The PLCs are the testbed's, with its fitted stack delay. All else is assumed, also the hall
  controller's stall of 4 ms each second. For an hour, set the duration to 1h and replications to 1.
engine: fast
duration: 1min
replications: 3

nodes:
  hall: {server: {stack_delay: {exponential: 3.5ms}}}
network:
  topology: custom
  switches: {core: {}}
  links: {hall: {between: [hall, core], rate: 1Gbps}}
faults:
  housekeeping: {kind: server_stall, node: hall, every: 1s, lasts: 4ms}

cells:
  cell:
    count: 100
    closed: true
    nodes:
      plc: {server: {stack_delay: {exponential: 3.5ms}}}
      door: &device {server: {stack_delay: {exponential: 1ms}}}
      robot: *device
      press: *device
      belt: *device
    network:
      switches: {switch: {nodes: [plc, door, robot, press, belt]}}
      links: {uplink: {between: [switch, core]}}
    connections:
      hall_stop: {provider: hall, consumer: plc, timeout: 120ms}
      stop: {provider: plc, consumer: [robot, press, belt], timeout: 120ms}
      downstream: {provider: plc, consumer: next.plc, timeout: 120ms}
      upstream: {provider: plc, consumer: previous.plc, timeout: 120ms}
      door_closed: {provider: door, consumer: plc, timeout: 100ms}
      robot_safe: {provider: robot, consumer: plc, timeout: 100ms}
      press_safe: {provider: press, consumer: plc, timeout: 100ms}
      belt_safe: {provider: belt, consumer: plc, timeout: 100ms}

fitted:
  - nodes.hall.server.stack_delay
  - cells.cell.nodes.plc.server.stack_delay
