format: 1
name: error-interval
description: >-
  Does SafetyErrorIntervalLimit tolerate what it should, and no more?
  Each of the three limits meets corruption at five Poisson rates, from 0.05 to 5 errors per limit.
  A connection is named after its limit and its mean time between errors.
  The exchanges are far slower than in a plant, which keeps the study short and hardly moves the
  share of errors that trips. The round trips and the availability say nothing about a plant.
duration: 50d
replications: 6

nodes:
  saw: {scan: 7s, phase: 3s}
  panel: {scan: 7s, phase: 0s}
network: {topology: direct}

# An exchange takes one publish interval: under a tenth of the mean time between errors, and under
# an eighth of the limit. The timeout is long enough to play no part.
connections:
  6min every 72s: &link
    provider: saw
    consumer: panel
    mapper: pubsub
    timeout: 70min
    operator: {ack_after: 0s}
    error_interval_limit: 6min
    publish_interval: 7s
  6min every 3min: {<<: *link, error_interval_limit: 6min, publish_interval: 14s}
  6min every 8min: {<<: *link, error_interval_limit: 6min, publish_interval: 42s}
  6min every 30min: {<<: *link, error_interval_limit: 6min, publish_interval: 42s}
  6min every 2h: {<<: *link, error_interval_limit: 6min, publish_interval: 42s}
  60min every 12min: {<<: *link, error_interval_limit: 60min, publish_interval: 70s}
  60min every 30min: {<<: *link, error_interval_limit: 60min, publish_interval: 140s}
  60min every 80min: {<<: *link, error_interval_limit: 60min, publish_interval: 420s}
  60min every 5h: {<<: *link, error_interval_limit: 60min, publish_interval: 420s}
  60min every 20h: {<<: *link, error_interval_limit: 60min, publish_interval: 420s}
  600min every 2h: {<<: *link, error_interval_limit: 600min, publish_interval: 700s}
  600min every 5h: {<<: *link, error_interval_limit: 600min, publish_interval: 700s}
  600min every 800min: {<<: *link, error_interval_limit: 600min, publish_interval: 700s}
  600min every 50h: {<<: *link, error_interval_limit: 600min, publish_interval: 700s}
  600min every 200h: {<<: *link, error_interval_limit: 600min, publish_interval: 700s}

faults:
  6min every 72s: {kind: corruption, field: data, connection: 6min every 72s, rate: 50/h}
  6min every 3min: {kind: corruption, field: data, connection: 6min every 3min, rate: 20/h}
  6min every 8min: {kind: corruption, field: data, connection: 6min every 8min, rate: 7.5/h}
  6min every 30min: {kind: corruption, field: data, connection: 6min every 30min, rate: 2/h}
  6min every 2h: {kind: corruption, field: data, connection: 6min every 2h, rate: 0.5/h}
  60min every 12min: {kind: corruption, field: data, connection: 60min every 12min, rate: 5/h}
  60min every 30min: {kind: corruption, field: data, connection: 60min every 30min, rate: 2/h}
  60min every 80min: {kind: corruption, field: data, connection: 60min every 80min, rate: 0.75/h}
  60min every 5h: {kind: corruption, field: data, connection: 60min every 5h, rate: 0.2/h}
  60min every 20h: {kind: corruption, field: data, connection: 60min every 20h, rate: 0.05/h}
  600min every 2h: {kind: corruption, field: data, connection: 600min every 2h, rate: 0.5/h}
  600min every 5h: {kind: corruption, field: data, connection: 600min every 5h, rate: 0.2/h}
  600min every 800min: {kind: corruption, field: data, connection: 600min every 800min, rate: 0.075/h}
  600min every 50h: {kind: corruption, field: data, connection: 600min every 50h, rate: 0.02/h}
  600min every 200h: {kind: corruption, field: data, connection: 600min every 200h, rate: 0.005/h}
