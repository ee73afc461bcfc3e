format: 1
name: saw
description: >-
  How long after one PLC's emergency stop does the other PLC's saw stop?
  The testbed's two PLCs each run a saw on a safety CPU, and send each other their emergency stop:
  one over Client/Server as in the testbed, and the other over PubSub to compare.
  A script of 12 s goes through the saw's rules, and repeats at a period that meets ever new phases.
duration: 4min
replications: 20

nodes:
  # The stack delay is the one that was fitted to the testbed.
  plc1: {scan: 10ms, server: {method_scans: 5, stack_delay: {exponential: 3.5ms}}}
  plc2: {scan: 10ms}

connections:
  client_server: {provider: plc1, consumer: plc2, timeout: 100ms, operator_ack_necessary: false}
  pubsub:
    {provider: plc2, consumer: plc1, timeout: 100ms, operator_ack_necessary: false, mapper: pubsub}

saws:
  left: {node: plc1, remote_stop: pubsub}
  right: {node: plc2, remote_stop: client_server}

script:
  # Start; acknowledge and start after the first stop; acknowledge the second.
  left_button: {saw: left, input: button, at: [1s, 3s, 3.5s, 6.5s], lasts: 200ms, every: 12013ms}
  left_stop: {saw: left, input: stop, at: 2s, lasts: 600ms, every: 12013ms}
  # In manual mode the saw runs while the button is held, whatever the curtain shows.
  left_switching: {saw: left, input: mode_invalid, at: [7s, 10s], lasts: 100ms, every: 12013ms}
  left_manual: {saw: left, input: manual, at: 7.1s, lasts: 2.9s, every: 12013ms}
  left_hold: {saw: left, input: button, at: 7.5s, lasts: 1.5s, every: 12013ms}
  left_curtain: {saw: left, input: curtain, at: 8s, lasts: 1.5s, every: 12013ms}

  # In automatic mode the curtain stops the saw, and that needs acknowledging too.
  right_button:
    {saw: right, input: button, at: [1.2s, 3.2s, 3.7s, 6.7s, 7.2s, 10s], lasts: 200ms, every: 12013ms}
  right_stop: {saw: right, input: stop, at: 5s, lasts: 600ms, every: 12013ms}
  right_curtain: {saw: right, input: curtain, at: 8.5s, lasts: 500ms, every: 12013ms}

fitted:
  - nodes.plc1.server.stack_delay
