package dev.halley.app.internal;

import java.util.Map;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The same tests on Apache Kafka and Confluent Schema Registry. Testcontainers removes both when
 * the JVM ends.
 */
@EnabledIfSystemProperty(
    named = "halley.docker",
    matches = "true",
    disabledReason = "needs a Docker engine; run with -Pdocker")
class ContainersEndToEndIT extends EndToEnd {
  private static final int REGISTRY_PORT = 8081;

  @Override
  Map<String, String> platform() {
    Network network = Network.newNetwork();
    KafkaContainer kafka =
        new KafkaContainer("apache/kafka:4.1.0").withNetwork(network).withListener("kafka:19092");
    kafka.start();
    GenericContainer<?> registry = new GenericContainer<>("confluentinc/cp-schema-registry:8.0.0");
    registry
        .withNetwork(network)
        .withExposedPorts(REGISTRY_PORT)
        .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
        .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
        .waitingFor(Wait.forHttp("/subjects"))
        .start();
    return Map.of(
        "kafka.bootstrap-servers",
        kafka.getBootstrapServers(),
        "registry.url",
        "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT));
  }
}
