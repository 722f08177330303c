# docs/monitoring.md says what to do about each.
groups:
  - name: halley
    rules:
      - alert: HalleyDown
        expr: up{job="halley"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped"

      - alert: HalleyServiceFailed
        expr: halley_service_live == 0
        labels:
          severity: critical
        annotations:
          summary: "The {{ $labels.service }} on {{ $labels.instance }} has failed and needs a restart"

      - alert: HalleyKafkaUnreachable
        expr: halley_kafka_reachable == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot reach Kafka"

      - alert: HalleyServiceNotReady
        expr: halley_service_ready == 0 and halley_service_live == 1 and on (instance) halley_kafka_reachable == 1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.service }} on {{ $labels.instance }} is not ready"

      # A refitter may rightly hold a request for long, so HalleyRefitWaitLong watches it.
      - alert: HalleyServiceBehind
        expr: max by (service) (halley_lag_records{service!="refitter"} > 0 and delta(halley_lag_records[10m]) >= 0)
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.service }} is not working off its records"

      - alert: HalleyRefitWaitLong
        expr: max(halley_refit_longest_wait_seconds) > 900
        labels:
          severity: warning
        annotations:
          summary: "A track has awaited a refitter for over 15 minutes"

      - alert: HalleyRefitFailed
        expr: sum by (outcome) (increase(halley_refits_failed_total[1h])) > 0
        labels:
          severity: warning
        annotations:
          summary: "A refit was not used ({{ $labels.outcome }}), and the old parameters stay"

      - alert: HalleyResultMissing
        expr: max by (kind) (increase(halley_alerts_total{kind=~"update_failed|surface_failed|track_blocked"}[1h])) > 0
        labels:
          severity: warning
        annotations:
          summary: "A track lacks a result ({{ $labels.kind }})"

      - alert: HalleyDeadLetters
        expr: sum by (service) (increase(halley_dead_letters_total[1h])) > 0
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.service }} sent a record to the dead letters"

      - alert: HalleyPortfolioFailed
        expr: max(halley_portfolios{phase="failed"}) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "A portfolio cannot be valued"

      - alert: HalleyFeedFailing
        expr: halley_feeds_failing > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "A feed on {{ $labels.instance }} keeps failing"

      - alert: HalleyHeapNearlyFull
        expr: halley_jvm_heap_used_bytes / halley_jvm_heap_limit_bytes > 0.9
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The heap of {{ $labels.instance }} is nearly full"
