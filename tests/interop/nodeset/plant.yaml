# Both mappers, a multicast and a consumer on the exported node, "saw".
format: 1
duration: 1s
nodes:
  saw: {scan: 4ms, server: {method_scans: 3}}
  panel: {}
  robot: {}
connections:
  motor:
    provider: saw
    consumer: panel
    timeout: 100ms
    data: [Int16, Boolean, Float]
    structure_identifier: Motörhead
    base_id: 72962B91-FA75-4AE6-8D28-B404DC7DAF63
    provider_id: 0xE0EA6B40
    non_safety_data: 16
  estop: {provider: saw, consumer: [panel, robot], timeout: 50ms, mapper: pubsub}
  door: {provider: panel, consumer: saw, timeout: 80ms}
