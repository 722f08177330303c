package dev.halley.schemas.internal.service;

import dev.halley.avro.Health;
import dev.halley.schemas.internal.Causes;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.ClusterException;
import dev.halley.schemas.internal.KafkaWatch;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a topology exactly once, and keeps it running. */
public final class StreamsService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsService.class);

  private final String name;
  private final KafkaStreams streams;
  private final String group;
  private final KafkaWatch watch;
  private volatile @Nullable String trouble;

  public StreamsService(String name, Topology topology, Cluster cluster, StreamsSettings settings) {
    this.name = name;
    Map<String, Object> own = properties(name, cluster.wire(), settings, cluster.meters());
    own.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, cluster.settings().replication());
    streams = new KafkaStreams(topology, new StreamsConfig(cluster.properties(own)));
    streams.setStateListener(
        (now, before) -> {
          if (now == KafkaStreams.State.RUNNING) {
            trouble = null;
          }
        });
    streams.setUncaughtExceptionHandler(this::recover);
    group = cluster.wire().name(name);
    watch = cluster.watch();
    watch.follow(group, sources(topology, cluster.wire(), group));
  }

  /** A description names a repartition topic without the application's id, which Kafka has. */
  private static Set<String> sources(Topology topology, Wire wire, String application) {
    Set<String> catalogue = Topics.all().stream().map(wire::name).collect(Collectors.toSet());
    return topology.describe().subtopologies().stream()
        .flatMap(part -> part.nodes().stream())
        .flatMap(
            node ->
                node instanceof TopologyDescription.Source source
                    ? source.topicSet().stream()
                    : Stream.<String>empty())
        .map(topic -> catalogue.contains(topic) ? topic : application + "-" + topic)
        .collect(Collectors.toSet());
  }

  /** Halley's choices, but for where the cluster is. Tests give these to the test driver. */
  public static Map<String, Object> properties(
      String name, Wire wire, StreamsSettings settings, MeterRegistry meters) {
    int session = (int) settings.sessionTimeout().toMillis();
    Map<String, Object> own = new HashMap<>(DeadLetters.properties(name, wire, meters));
    own.put(StreamsConfig.APPLICATION_ID_CONFIG, wire.name(name));
    own.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    own.put(StreamsConfig.STATE_DIR_CONFIG, settings.stateDir().toString());
    own.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
    own.put(StreamsConfig.ENSURE_EXPLICIT_INTERNAL_RESOURCE_NAMING_CONFIG, true);
    own.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    own.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, SharedRocksMemory.class);

    own.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, CommitPace.INTERVAL.toMillis());
    own.put(StreamsConfig.POLL_MS_CONFIG, 10);
    // A commit sends whatever lingers, so this delays no reader, and saves the brokers many
    // requests.
    own.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 200);
    own.put(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 256 << 10);
    // A transaction may hold a few valuations of some seconds each. One that a dead instance left
    // open holds up readers until that instance restarts or this runs out, so it follows the
    // session.
    own.put(
        StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG),
        (int) Math.min(300_000, Math.max(15_000, 2L * session)));
    // Records are large and few, so small batches keep memory and transactions bounded.
    own.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 50);
    own.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.MAX_POLL_RECORDS_CONFIG), 50);
    own.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), session);
    own.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG),
        Math.min(1000, session / 4));
    return own;
  }

  private StreamThreadExceptionResponse recover(Throwable thrown) {
    trouble =
        Causes.find(thrown, ClusterException.class)
            .map(Throwable::getMessage)
            .orElseGet(() -> Causes.describe(thrown));
    LOG.error("A thread of the {} failed", name, thrown);
    if (Causes.find(thrown, Error.class).isPresent()) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    try {
      // A fault that comes straight back must not spin.
      Thread.sleep(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void start() {
    streams.start();
  }

  @Override
  public Health health() {
    return switch (streams.state()) {
      case CREATED, REBALANCING -> Health.STARTING;
      case RUNNING -> Health.RUNNING;
      case PENDING_SHUTDOWN, NOT_RUNNING -> Health.STOPPED;
      case PENDING_ERROR, ERROR -> Health.FAILED;
    };
  }

  @Override
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  @Override
  public Optional<Long> lag() {
    return watch.lag(group);
  }

  @Override
  public void close() {
    // An instance that stays in its group holds up the next start for a whole session time-out.
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(Duration.ofSeconds(20)));
  }
}
