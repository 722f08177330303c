package dev.halley.schemas.internal;

import dev.halley.avro.Chunk;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The chunks topic as a store. Chunks are written outside any transaction: they are named by their
 * content, so one that is left over from an aborted transaction, or written twice, does no harm.
 */
final class KafkaChunks implements ChunkStore, AutoCloseable {
  private final Cluster cluster;
  private @Nullable KafkaProducer<String, byte[]> producer;
  private @Nullable KafkaConsumer<String, byte[]> consumer;

  /** Where each chunk that this process has seen lies; it saves scanning the topic again. */
  private final Map<String, Long> offsets = new HashMap<>();

  private final Map<TopicPartition, Long> scanned = new HashMap<>();

  KafkaChunks(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public synchronized void put(String hash, byte[] content) {
    if (offsets.containsKey(hash)) {
      return;
    }
    if (producer == null) {
      producer = cluster.producer(Map.of());
    }
    try {
      offsets.put(
          hash,
          producer
              .send(cluster.wire().record(Topics.CHUNKS, hash, new Chunk(ByteBuffer.wrap(content))))
              .get()
              .offset());
    } catch (ExecutionException | KafkaException e) {
      throw new ClusterException("cannot write a chunk (" + Causes.describe(e) + ")", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while writing a chunk", e);
    }
  }

  @Override
  public synchronized Optional<byte[]> get(String hash) {
    List<TopicPartition> partitions = cluster.partitions(Topics.CHUNKS);
    TopicPartition partition = partitions.get(Keys.partition(hash, partitions.size()));
    if (consumer == null) {
      consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5));
    }
    try {
      // Compaction only ever moves a key later, so scanning on from where it was last seen finds
      // it.
      return scan(
          consumer,
          partition,
          offsets.getOrDefault(hash, scanned.getOrDefault(partition, 0L)),
          hash);
    } catch (KafkaException e) {
      throw new ClusterException("cannot read a chunk (" + Causes.describe(e) + ")", e);
    }
  }

  private Optional<byte[]> scan(
      KafkaConsumer<String, byte[]> reader, TopicPartition partition, long from, String hash) {
    reader.assign(List.of(partition));
    reader.seek(partition, from);
    long end = reader.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
    while (reader.position(partition) < end) {
      var records = reader.poll(Cluster.PATIENCE);
      if (records.isEmpty()) {
        throw new ClusterException("Kafka does not deliver " + partition);
      }
      for (ConsumerRecord<String, byte[]> record : records) {
        offsets.put(record.key(), record.offset());
        if (from <= scanned.getOrDefault(partition, 0L)) {
          scanned.merge(partition, record.offset() + 1, Math::max);
        }
        if (hash.equals(record.key()) && record.value() != null) {
          ByteBuffer buffer =
              cluster.wire().codec(Topics.CHUNKS).decode(record.value()).getContent();
          byte[] content = new byte[buffer.remaining()];
          buffer.get(content);
          if (Hashes.sha256(content).equals(hash)) {
            return Optional.of(content);
          }
        }
      }
    }
    return Optional.empty();
  }

  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Duration.ofSeconds(5));
    }
    if (consumer != null) {
      consumer.close();
    }
  }
}
