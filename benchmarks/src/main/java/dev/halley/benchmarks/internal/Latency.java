package dev.halley.benchmarks.internal;



import static java.util.Objects.requireNonNull;

import dev.halley.app.internal.Pipeline;
import dev.halley.app.internal.Results;
import dev.halley.app.internal.ServiceName;
import dev.halley.app.internal.cli.Logs;
import dev.halley.app.internal.demo.Demo;
import dev.halley.app.internal.settings.Settings;
import dev.halley.avro.Calibration;
import dev.halley.avro.Release;
import dev.halley.avro.Valuation;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Replay;
import dev.halley.models.Models;
import dev.halley.models.internal.Synthetic;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Times releases that need no refit, from before they are published until a read_committed consumer
 * has the sample book's valuation. All the services run in this process, on generated populations.
 */
public final class Latency {
  private static final int FIRST_YEAR = 1970;

  private Latency() {}

  public static void main(String[] args) throws IOException {
    List<Delivery> deliveries =
        Replay.from(
            FIRST_YEAR,
            List.of(
                new Delivery(
                    Stream.of(Synthetic.female(), Synthetic.male())
                        .map(Generated::release)
                        .toList())));
    try (Scratch folder = Scratch.create()) {
      Logs.install();
      Logs.toFile(folder.path(), "latency");
      Settings settings = Settings.of(Map.of("data-dir", folder.path().toString()));
      try (Pipeline pipeline =
          Pipeline.start(
              settings,
              Models.standard(),
              EnumSet.of(ServiceName.CALIBRATOR, ServiceName.REFITTER, ServiceName.FORECASTER))) {
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        new Demo(
                pipeline.cluster(),
                deliveries.subList(0, 1),
                settings.tracks().defaults().get(0).getModel(),
                silent,
                silent)
            .run();
        DescriptiveStatistics millis =
            measure(
                pipeline.cluster(),
                deliveries.stream()
                    .skip(1)
                    .flatMap(delivery -> delivery.releases().stream())
                    .toList());
        System.out.printf(
            Locale.ROOT,
            "%d releases with no refit: median %.0f ms, p90 %.0f ms, p99 %.0f ms%n",
            millis.getN(),
            millis.getPercentile(50),
            millis.getPercentile(90),
            millis.getPercentile(99));
      }
    }
  }

  private static DescriptiveStatistics measure(Cluster cluster, List<Release> releases) {
    Map<String, Long> valued = new HashMap<>();
    Set<String> refitted = new HashSet<>();
    Consumer<SpecificRecord> listener =
        value -> {
          if (value instanceof Valuation valuation) {
            valuation
                .getCalibrations()
                .forEach(used -> valued.putIfAbsent(used.getRelease(), System.nanoTime()));
          } else if (value instanceof Calibration calibration && calibration.getAwaitingRefit()) {
            refitted.add(calibration.getRelease());
          }
        };
    DescriptiveStatistics millis = new DescriptiveStatistics();
    try (Publisher publisher = new Publisher(cluster);
        Results results = new Results(cluster, false, listener, waiting -> {})) {
      publisher.fence();
      for (Release release : releases) {
        long start = System.nanoTime();
        publisher.publish(Topics.RELEASES, release.getPopulation(), release);
        results.await(List.of(release));
        if (!refitted.contains(release.getId())) {
          millis.addValue((requireNonNull(valued.get(release.getId())) - start) / 1e6);
        }
      }
    }
    return millis;
  }
}
