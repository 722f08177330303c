package dev.halley.schemas.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * A topic: its name without the prefix, the type of its values, and how long they are kept. Keys
 * are always plain strings.
 *
 * @param overflow how a value above the size limit travels; null if none can grow so large
 */
public record Topic<V extends SpecificRecord>(
    String name, Class<V> type, Retention retention, @Nullable Overflow<V> overflow) {
  /** How long a topic's records are kept. */
  public enum Retention {
    /** The audit trail, and whatever a service must find however long it was down. */
    FOR_EVER(TopicConfig.CLEANUP_POLICY_DELETE, -1),
    /** At least the latest for each key. */
    LATEST(TopicConfig.CLEANUP_POLICY_COMPACT, -1),
    /** Work in transit: what is lost is asked for again. */
    A_WEEK(TopicConfig.CLEANUP_POLICY_DELETE, Duration.ofDays(7).toMillis()),
    AN_HOUR(TopicConfig.CLEANUP_POLICY_DELETE, Duration.ofHours(1).toMillis());

    private final String policy;
    private final long millis;

    Retention(String policy, long millis) {
      this.policy = policy;
      this.millis = millis;
    }

    Map<String, String> config() {
      // Only closed segments are compacted or deleted, so they have to close in good time.
      long segmentMillis = millis > 0 ? millis : Duration.ofDays(7).toMillis();
      return Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          policy,
          TopicConfig.RETENTION_MS_CONFIG,
          Long.toString(millis),
          TopicConfig.RETENTION_BYTES_CONFIG,
          "-1",
          TopicConfig.SEGMENT_MS_CONFIG,
          Long.toString(segmentMillis),
          TopicConfig.SEGMENT_BYTES_CONFIG,
          Integer.toString(128 << 20),
          // A producer's clock must not decide when a record expires.
          TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
          "LogAppendTime");
    }
  }

  /**
   * Lets a bulky value stand in its topic as a summary that names the chunks of the whole.
   *
   * @param summary a copy of the value without its bulk, and with these hashes
   * @param chunks the hashes in a summary; empty in a whole value
   */
  public record Overflow<V>(
      BiFunction<V, List<String>, V> summary, Function<V, List<String>> chunks) {}

  Topic(String name, Class<V> type, Retention retention) {
    this(name, type, retention, null);
  }
}
