package dev.halley.schemas.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Creates the catalogue's topics. Those that exist keep the settings that an operator gave them.
 */
final class TopicSetup {
  private TopicSetup() {}

  /** Returns the number of partitions, which all the topics must share to be joined by key. */
  static int ensure(Admin admin, Wire wire, ClusterSettings settings) {
    long deadline = System.nanoTime() + Cluster.PATIENCE.toNanos();
    try {
      while (true) {
        Map<String, Integer> found = partitionCounts(admin, wire);
        Set<Integer> counts = Set.copyOf(found.values());
        if (counts.size() > 1) {
          throw new ClusterException(
              "Halley's topics must all have the same number of partitions, but they have "
                  + found);
        }
        int partitions = counts.stream().findAny().orElse(settings.partitions());
        List<NewTopic> missing =
            Topics.all().stream()
                .filter(topic -> !found.containsKey(wire.name(topic)))
                .map(
                    topic ->
                        new NewTopic(wire.name(topic), partitions, (short) settings.replication())
                            .configs(topic.retention().config()))
                .toList();
        if (missing.isEmpty()) {
          return partitions;
        }
        if (System.nanoTime() - deadline > 0) {
          throw new ClusterException("Kafka has not created " + missing.get(0).name());
        }
        for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
          succeeds(created, TopicExistsException.class);
        }
        Thread.sleep(20);
      }
    } catch (ExecutionException e) {
      throw new ClusterException(
          "cannot set up the topics on Kafka at "
              + settings.bootstrapServers()
              + " ("
              + Causes.describe(e)
              + ")",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while setting up the topics", e);
    }
  }

  private static Map<String, Integer> partitionCounts(Admin admin, Wire wire)
      throws ExecutionException, InterruptedException {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> names = Topics.all().stream().map(wire::name).toList();
    for (KafkaFuture<TopicDescription> topic :
        admin.describeTopics(names).topicNameValues().values()) {
      if (succeeds(topic, UnknownTopicOrPartitionException.class)) {
        counts.put(topic.get().name(), topic.get().partitions().size());
      }
    }
    return counts;
  }

  private static boolean succeeds(KafkaFuture<?> future, Class<? extends KafkaException> tolerated)
      throws ExecutionException, InterruptedException {
    try {
      future.get();
      return true;
    } catch (ExecutionException e) {
      if (tolerated.isInstance(e.getCause())) {
        return false;
      }
      throw e;
    }
  }
}
