# Run with: promtool test rules alerts-test.yml
rule_files:
  - alerts.yml

evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="halley", instance="a:8080"}', values: 1x4 0x10}
      - {series: 'up{job="other"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 6m, alertname: HalleyDown, exp_alerts: []}
      - eval_time: 8m
        alertname: HalleyDown
        exp_alerts:
          - exp_labels: {severity: critical, job: halley, instance: "a:8080"}
            exp_annotations: {summary: "a:8080 cannot be scraped"}

  - interval: 1m
    input_series:
      - {series: 'halley_service_live{service="calibrator", instance="a:8080"}', values: 1x4 0x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: HalleyServiceFailed, exp_alerts: []}
      - eval_time: 5m
        alertname: HalleyServiceFailed
        exp_alerts:
          - exp_labels: {severity: critical, service: calibrator, instance: "a:8080"}
            exp_annotations: {summary: "The calibrator on a:8080 has failed and needs a restart"}

  - interval: 1m
    input_series:
      - {series: 'halley_kafka_reachable{instance="a:8080"}', values: 1 0 1 1 1 0x10}
    alert_rule_test:
      - {eval_time: 6m, alertname: HalleyKafkaUnreachable, exp_alerts: []}
      - eval_time: 8m
        alertname: HalleyKafkaUnreachable
        exp_alerts:
          - exp_labels: {severity: critical, instance: "a:8080"}
            exp_annotations: {summary: "a:8080 cannot reach Kafka"}

  - interval: 1m
    input_series:
      - {series: 'halley_service_ready{service="forecaster", instance="a:8080"}', values: 0x15}
      - {series: 'halley_service_live{service="forecaster", instance="a:8080"}', values: 1x15}
      - {series: 'halley_kafka_reachable{instance="a:8080"}', values: 1x15}
      - {series: 'halley_service_ready{service="ingest", instance="b:8080"}', values: 0x15}
      - {series: 'halley_service_live{service="ingest", instance="b:8080"}', values: 1x15}
      - {series: 'halley_kafka_reachable{instance="b:8080"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 9m, alertname: HalleyServiceNotReady, exp_alerts: []}
      - eval_time: 11m
        alertname: HalleyServiceNotReady
        exp_alerts:
          - exp_labels: {severity: warning, service: forecaster, instance: "a:8080"}
            exp_annotations: {summary: "The forecaster on a:8080 is not ready"}

  - interval: 1m
    input_series:
      - {series: 'halley_lag_records{service="calibrator"}', values: 0x4 3x30}
      - {series: 'halley_lag_records{service="forecaster"}', values: 900-10x35}
      - {series: 'halley_lag_records{service="refitter"}', values: 1x35}
      - {series: 'halley_lag_records{service="dashboard"}', values: 0x35}
    alert_rule_test:
      - {eval_time: 14m, alertname: HalleyServiceBehind, exp_alerts: []}
      - eval_time: 30m
        alertname: HalleyServiceBehind
        exp_alerts:
          - exp_labels: {severity: warning, service: calibrator}
            exp_annotations: {summary: "The calibrator is not working off its records"}

  - interval: 1m
    input_series:
      - {series: 'halley_refit_longest_wait_seconds', values: 0+60x20}
    alert_rule_test:
      - {eval_time: 15m, alertname: HalleyRefitWaitLong, exp_alerts: []}
      - eval_time: 16m
        alertname: HalleyRefitWaitLong
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A track has awaited a refitter for over 15 minutes"}

  - interval: 1m
    input_series:
      - {series: 'halley_refits_failed_total{outcome="rejected"}', values: 0x4 1x70}
      - {series: 'halley_refits_failed_total{outcome="failed"}', values: 0x75}
    alert_rule_test:
      - {eval_time: 70m, alertname: HalleyRefitFailed, exp_alerts: []}
      - eval_time: 6m
        alertname: HalleyRefitFailed
        exp_alerts:
          - exp_labels: {severity: warning, outcome: rejected}
            exp_annotations: {summary: "A refit was not used (rejected), and the old parameters stay"}

  - interval: 1m
    input_series:
      - {series: 'halley_alerts_total{kind="surface_failed"}', values: 0x4 1x70}
      - {series: 'halley_alerts_total{kind="shock_year"}', values: 0+1x75}
    alert_rule_test:
      - {eval_time: 70m, alertname: HalleyResultMissing, exp_alerts: []}
      - eval_time: 6m
        alertname: HalleyResultMissing
        exp_alerts:
          - exp_labels: {severity: warning, kind: surface_failed}
            exp_annotations: {summary: "A track lacks a result (surface_failed)"}

  - interval: 1m
    input_series:
      - {series: 'halley_dead_letters_total{service="calibrator"}', values: 0x4 1x70}
      - {series: 'halley_dead_letters_total{service="refitter"}', values: 2x3 0x70}
    alert_rule_test:
      - {eval_time: 70m, alertname: HalleyDeadLetters, exp_alerts: []}
      - eval_time: 6m
        alertname: HalleyDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning, service: calibrator}
            exp_annotations: {summary: "The calibrator sent a record to the dead letters"}

  - interval: 1m
    input_series:
      - {series: 'halley_portfolios{phase="failed"}', values: 0x9 1x10}
      - {series: 'halley_portfolios{phase="valued"}', values: 4x20}
    alert_rule_test:
      - {eval_time: 14m, alertname: HalleyPortfolioFailed, exp_alerts: []}
      - eval_time: 16m
        alertname: HalleyPortfolioFailed
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A portfolio cannot be valued"}

  - interval: 1m
    input_series:
      - {series: 'halley_feeds_failing{instance="a:8080"}', values: 1x4 0 1x20}
    alert_rule_test:
      - {eval_time: 18m, alertname: HalleyFeedFailing, exp_alerts: []}
      - eval_time: 22m
        alertname: HalleyFeedFailing
        exp_alerts:
          - exp_labels: {severity: warning, instance: "a:8080"}
            exp_annotations: {summary: "A feed on a:8080 keeps failing"}

  - interval: 1m
    input_series:
      - {series: 'halley_jvm_heap_used_bytes{instance="a:8080"}', values: 95x4 40 95x15}
      - {series: 'halley_jvm_heap_limit_bytes{instance="a:8080"}', values: 100x21}
    alert_rule_test:
      - {eval_time: 12m, alertname: HalleyHeapNearlyFull, exp_alerts: []}
      - eval_time: 17m
        alertname: HalleyHeapNearlyFull
        exp_alerts:
          - exp_labels: {severity: warning, instance: "a:8080"}
            exp_annotations: {summary: "The heap of a:8080 is nearly full"}
