package dev.halley.schemas.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Finds whether partitions hold any record, which their offsets do not tell. */
final class FirstRecord {
  private FirstRecord() {}

  /** The first record of any one of the partitions, at that {@code isolation.level}. */
  static Optional<ConsumerRecord<String, byte[]>> in(
      Cluster cluster, List<TopicPartition> partitions, String isolation) {
    try (KafkaConsumer<String, byte[]> consumer =
        cluster.consumer(
            Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation,
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1))) {
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, Cluster.PATIENCE);
      long deadline = System.nanoTime() + Cluster.PATIENCE.toNanos();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        if (System.nanoTime() - deadline > 0) {
          throw new OutageException("Kafka does not deliver " + partitions.get(0).topic());
        }
        var records = consumer.poll(Duration.ofMillis(50));
        if (!records.isEmpty()) {
          return Optional.of(records.iterator().next());
        }
      }
      return Optional.empty();
    }
  }
}
