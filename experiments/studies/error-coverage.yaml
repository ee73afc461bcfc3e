format: 1
name: error-coverage
description: >-
  Is each communication error of IEC 61784-3 caught, and by which measure?
  Each of the eight kinds strikes the responses, and then the requests, about 1000 times.
  The errors are far more frequent than in a plant, so the availability says nothing about one.
duration: 20min
replications: 5

nodes:
  saw: {scan: 10ms}
  panel: {scan: 10ms}
network: {topology: direct}

connections:
  estop:
    provider: saw
    consumer: panel
    timeout: 200ms
    data: 8
    # A quick operator, so that most errors meet a consumer that has process values.
    operator: {ack_after: 100ms}

faults:
  # A delay must outlast the timeout to be an error.
  error: {connection: estop, rate: 10/min, lasts: 300ms}

sweep:
  faults.error.direction: [response, request]
  faults.error.kind:
    [corruption, repetition, sequence, loss, delay, insertion, masquerade, addressing]
