# Scrapes the services of docker-compose.yml.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: halley
    metrics_path: /metrics
    authorization:
      type: Bearer
      credentials_file: /run/secrets/halley-token
    static_configs:
      - targets:
          - ingest:8080
          - calibrator:8080
          - refitter:8080
          - forecaster:8080
          - dashboard:8080
