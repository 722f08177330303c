package dev.halley.app.internal.cli;

import dev.halley.app.internal.UsageException;
import dev.halley.avro.Release;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Replay;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.convert.Releases;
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
      description = "Publishes the years before YEAR at once, then one release a year.")
  private @Nullable Integer replayFrom;

  @Override
  public Integer call() {
    if (replayFrom != null && !Releases.YEARS.contains(replayFrom)) {
      throw new UsageException("--replay-from must be a year in " + Releases.YEARS);
    }
    List<Delivery> read = populations.read(paths, spec.commandLine().getErr());
    List<Delivery> deliveries = replayFrom == null ? read : Replay.from(replayFrom, read);
    try (Cluster cluster = options.connect("ingest");
        Publisher publisher = new Publisher(cluster)) {
      for (Delivery delivery : deliveries) {
        delivery.publish(cluster, publisher);
        for (Release release : delivery.releases()) {
          spec.commandLine()
              .getOut()
              .println(
                  "published "
                      + release.getPopulation()
                      + " "
                      + delivery.years()
                      + " as "
                      + release.getId());
        }
      }
    }
    return ExitCode.OK;
  }
}
