package dev.halley.schemas.internal.service;

import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** Reads how far behind a client is from its own metrics. */
public final class Lag {
  private Lag() {}

  /** In offsets, over all its partitions; empty until it has fetched. */
  public static Optional<Long> of(Map<MetricName, ? extends Metric> metrics) {
    return metrics.values().stream()
        .filter(metric -> metric.metricName().name().equals("records-lag"))
        .map(metric -> metric.metricValue() instanceof Number lag ? lag.longValue() : 0L)
        .reduce(Long::sum);
  }
}
