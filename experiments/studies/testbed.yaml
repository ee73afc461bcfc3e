format: 1
name: testbed
description: >-
  A published testbed of two PLCs with no load, which the other studies extend.
  Both PLCs scan every 10 ms, the server's method takes five scans, and a PC adds load.
  As in the measurements, the call timeout equals SafetyConsumerTimeout and a timeout needs no
  acknowledgement.
duration: 60s
replications: 5
seed: 1

nodes:
  saw:
    scan: 10ms
    server:
      method_scans: 5
      read_time: 180us                    # fitted: saturates between 5 and 6 clients
      queue_limit: 195                    # fitted: the mean round trip under overload
      stack_delay: {exponential: 3.5ms}   # fitted: the mean and spread without overload
  panel:
    scan: 10ms
  pc: {}

network:
  topology: star
  rate: 100Mbps

connections:
  estop:
    provider: saw
    consumer: panel
    timeout: 80ms
    operator_ack_necessary: false
    client:
      reconnect_after: 40                 # fitted: no reconnect without overload
      reconnect_time: 600ms               # fitted: the longest round trip under overload

# These were not published. One set serves all the studies.
fitted:
  - nodes.saw.server.read_time
  - nodes.saw.server.queue_limit
  - nodes.saw.server.stack_delay
  - connections.estop.client.reconnect_after
  - connections.estop.client.reconnect_time
