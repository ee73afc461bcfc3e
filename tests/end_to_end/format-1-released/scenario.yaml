# results.db beside this file is what release 0.1.0 made of it, with rows in all but a few views:
#     sclsim run scenario.yaml --no-report
# exports.csv is what that release then printed for each view, after a line "# VIEW".
# Every later version must read them, so none of the three is ever rewritten.
format: 1
name: released
engine: fast
duration: 3s
replications: 1
nodes:
  plc1: {phase: 5ms, server: {method_scans: 2}}
  plc2: {phase: 0ms}
  plc3: {phase: 2ms}
  agv: {phase: 1ms}
network: {tcp: {nagle: true, split_writes: client}}
partners: {press: {node: plc1}, lathe: {node: plc3}}
connections:
  estop: {provider: plc1, consumer: plc2, timeout: 100ms, operator_ack_necessary: false}
  door:
    {provider: plc2, consumer: plc3, timeout: 80ms, mapper: pubsub, demand: {every: 1s, lasts: 500ms}}
  onward: {provider: plc3, consumer: agv, timeout: 120ms, fed_by: [door], operator: {ack_after: 50ms}}
  dock:
    consumer: agv
    timeout: 120ms
    visits: [{partner: press, at: 0s, lasts: 1s}, {partner: lathe, at: 1500ms, lasts: 1s}]
saws:
  left: {node: plc1}
  right: {node: plc2, remote_stop: estop}
script:
  left_button: {saw: left, input: button, at: 300ms, lasts: 200ms}
  right_button: {saw: right, input: button, at: 400ms, lasts: 200ms}
  left_stop: {saw: left, input: stop, at: 1s, lasts: 600ms}
load:
  calls: {kind: call, from: agv, to: plc1, rate: 5Hz}
  video: {kind: traffic, from: agv, to: plc3, rate: 1Mbps}
  recipe: {kind: pubsub_method, from: agv, to: plc3, rate: 5Hz}
faults:
  emi: {kind: corruption, connection: onward, field: data, at: [2700ms]}
  cut: {kind: loss, connection: estop, at: [2s]}
  renewal: {kind: server_stall, node: plc1, at: [2400ms], lasts: 150ms}
functions:
  stop: {connections: [estop], response_time: 400ms, spurious_trips: 1/h, availability: 0.5, sil: 3}
  gate: {connections: [door, onward], response_time: 500ms}
sweep:
  connections.estop.timeout: [100ms, 200ms]
fitted: [nodes.plc1.server.method_scans]
