# Kafka, Confluent Schema Registry, Halley's five services, Prometheus and Grafana on one machine.
# Kafka, the registry and Prometheus have no authentication, so ports are published on loopback only.
# docs/operations.md says how to make secrets/halley-token, which must exist first.

x-halley: &halley
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  mem_limit: 1g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  secrets: [halley-token]
  environment:
    HALLEY_KAFKA_BOOTSTRAP_SERVERS: kafka:19092
    HALLEY_REGISTRY_URL: http://registry:8081
    HALLEY_HTTP_ADDRESS: 0.0.0.0
    HALLEY_HTTP_PORT: 8080
    HALLEY_HTTP_HOSTS: ingest,calibrator,refitter,forecaster,dashboard
    HALLEY_HTTP_TOKEN_FILE: /run/secrets/halley-token
  healthcheck:
    # Bash alone, so that the image needs no HTTP client.
    test:
      - CMD
      - bash
      - -c
      - >-
        exec 3<>/dev/tcp/127.0.0.1/8080 &&
        printf 'GET /health/ready HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3 &&
        read -r _ status _ <&3 && [ "$$status" = 200 ]
    interval: 10s
    timeout: 5s
    retries: 6
    start_period: 2m
  depends_on:
    kafka:
      condition: service_healthy
    registry:
      condition: service_healthy

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      # With its offsets expired, a service that was stopped for a week would start from the beginning.
      KAFKA_OFFSETS_RETENTION_MINUTES: 52560000
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:8081:8081
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: 1
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      timeout: 5s
      retries: 24

  # Copy files in with: docker compose cp FILE ingest:/var/lib/halley/inbox/
  ingest:
    <<: *halley
    command: [run, ingest]
    volumes:
      - ingest:/var/lib/halley

  calibrator:
    <<: *halley
    command: [run, calibrator]
    volumes:
      - calibrator:/var/lib/halley

  refitter:
    <<: *halley
    command: [run, refitter]
    volumes:
      - refitter:/var/lib/halley

  forecaster:
    <<: *halley
    command: [run, forecaster]
    volumes:
      - forecaster:/var/lib/halley

  dashboard:
    <<: *halley
    command: [run, dashboard]
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - dashboard:/var/lib/halley

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    secrets: [halley-token]
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 10s
      timeout: 5s
      retries: 12

  # Sign in as admin, with the token for a password.
  grafana:
    image: grafana/grafana:12.1.1
    restart: unless-stopped
    secrets: [halley-token]
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/halley-token
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    depends_on:
      prometheus:
        condition: service_healthy
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      retries: 12

secrets:
  halley-token:
    file: ./secrets/halley-token

volumes:
  kafka:
  ingest:
  calibrator:
  refitter:
  forecaster:
  dashboard:
  prometheus:
  grafana:
