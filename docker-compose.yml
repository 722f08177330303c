# Kafka, Confluent Schema Registry and Halley's services on one machine. Nothing here has
# authentication, so ports are published on loopback only.

x-halley: &halley
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  mem_limit: 1g
  environment:
    HALLEY_KAFKA_BOOTSTRAP_SERVERS: kafka:19092
    HALLEY_REGISTRY_URL: http://registry:8081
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

  refitter:
    <<: *halley
    command: [run, refitter]

  forecaster:
    <<: *halley
    command: [run, forecaster]

volumes:
  ingest:
  kafka:
