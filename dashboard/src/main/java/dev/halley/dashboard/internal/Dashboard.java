package dev.halley.dashboard.internal;

import dev.halley.avro.Health;
import dev.halley.dashboard.internal.api.Api;
import dev.halley.dashboard.internal.api.EventStream;
import dev.halley.dashboard.internal.api.PageFiles;
import dev.halley.dashboard.internal.http.HttpSettings;
import dev.halley.dashboard.internal.metrics.TopicMetrics;
import dev.halley.dashboard.internal.model.ReadModel;
import dev.halley.ingest.internal.Definitions;
import dev.halley.schemas.internal.Causes;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.ClusterException;
import dev.halley.schemas.internal.service.Service;
import io.javalin.config.RoutesConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;

/** The service behind the API and the page. */
public final class Dashboard implements Service {
  private final ReadModel model;
  private final EventStream events = new EventStream();
  private final Follower follower;
  private final Api api;
  private volatile boolean closed;

  /** The folder is a cache, for this instance alone. */
  public Dashboard(Cluster cluster, Path folder, Definitions.Defaults defaults, HttpSettings http) {
    model = new ReadModel(cluster.wire(), folder, topicIds(cluster));
    model.onChange(events::tell);
    TopicMetrics metrics = new TopicMetrics(cluster.meters());
    model.onEvent(metrics);
    follower = new Follower(cluster, model, metrics, events::tell);
    api = new Api(model, follower, events, new KafkaOutlet(cluster), defaults, http);
  }

  /** A topic that was deleted and made again has a new id, and its old offsets mean nothing. */
  private static String topicIds(Cluster cluster) {
    List<String> names = ReadModel.FILED.stream().map(cluster.wire()::name).toList();
    try (Admin admin = cluster.admin()) {
      return admin.describeTopics(names).allTopicNames().get().values().stream()
          .map(topic -> topic.topicId().toString())
          .sorted()
          .collect(Collectors.joining(" "));
    } catch (ExecutionException e) {
      throw new ClusterException(
          "Kafka does not describe the topics (" + Causes.describe(e) + ")", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while asking for the topics", e);
    }
  }

  public void addRoutes(RoutesConfig routes) {
    api.addTo(routes);
    PageFiles.addTo(routes);
  }

  @Override
  public String name() {
    return "dashboard";
  }

  @Override
  public void start() {
    follower.start();
  }

  @Override
  public Health health() {
    if (closed) {
      return Health.STOPPED;
    }
    if (follower.hasDied()) {
      return Health.FAILED;
    }
    return follower.caughtUp() && follower.trouble().isEmpty() ? Health.RUNNING : Health.STARTING;
  }

  @Override
  public Optional<String> trouble() {
    return follower.trouble();
  }

  @Override
  public Optional<Long> lag() {
    return follower.lag();
  }

  @Override
  public void close() {
    closed = true;
    events.close();
    follower.close();
    model.close();
  }
}
