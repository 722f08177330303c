package dev.halley.app.internal.cli;

import dev.halley.app.internal.Results;
import dev.halley.avro.Release;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Replay;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "ingest",
    description = "Publishes life tables as releases. If any file is bad, nothing is published.")
final class IngestCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClusterOptions options;
  @Mixin private PopulationOptions populations;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "A file, or a folder to search downward.")
  private List<Path> paths;

  @Option(
      names = "--replay-from",
      paramLabel = "YEAR",
      converter = YearConverter.class,
      description = "Publishes the years before YEAR at once, then one release a year.")
  private @Nullable Integer replayFrom;

  @Option(
      names = "--wait",
      description = "Returns once the calibrations, surfaces and valuations are out.")
  private boolean await;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    List<Delivery> read = populations.read(paths, err);
    List<Delivery> deliveries = replayFrom == null ? read : Replay.from(replayFrom, read);
    List<Release> releases =
        deliveries.stream().flatMap(delivery -> delivery.releases().stream()).toList();
    Outcomes outcomes = new Outcomes(releases, out, err);
    try (Cluster cluster = options.connect("ingest");
        Publisher publisher = new Publisher(cluster);
        Results results = await ? new Results(cluster, false, outcomes, err::println) : null) {
      for (Delivery delivery : deliveries) {
        delivery.publish(cluster, publisher);
        delivery
            .releases()
            .forEach(
                release ->
                    out.println(
                        "published "
                            + release.getPopulation()
                            + " "
                            + delivery.years()
                            + " as "
                            + release.getId()));
      }
      if (results != null) {
        outcomes.conclude(results.await(releases), results.overview());
      }
    }
    return ExitCode.OK;
  }
}
