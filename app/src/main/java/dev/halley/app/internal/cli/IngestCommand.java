package dev.halley.app.internal.cli;

import dev.halley.app.internal.Results;
import dev.halley.app.internal.UsageException;
import dev.halley.avro.PortfolioStatus;
import dev.halley.avro.Receipt;
import dev.halley.avro.Release;
import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.Replay;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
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
    description =
        "Publishes life tables, portfolios and curves. If any file is bad, nothing is published.")
final class IngestCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClusterOptions options;
  @Mixin private PopulationOptions populations;
  @Mixin private RemovalOptions removals;

  @Parameters(
      arity = "0..*",
      paramLabel = "PATH",
      description = "A file, or a folder to search downward.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--replay-from",
      paramLabel = "YEAR",
      converter = YearConverter.class,
      description = "Publishes the years before YEAR at once, then one release a year.")
  private @Nullable Integer replayFrom;

  @Option(
      names = "--wait",
      description =
          "Returns once the results are out, with status 1 if a portfolio cannot be valued.")
  private boolean await;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (paths.isEmpty() && removals.isEmpty()) {
      throw new UsageException("give a PATH, --remove-portfolio or --remove-curve");
    }
    Inputs inputs =
        paths.isEmpty()
            ? new Inputs(List.of(), new Definitions(List.of(), List.of()))
            : Inputs.read(
                paths,
                ModelChoice.defaults(options.load().tracks(), ""),
                populations.hints(),
                note -> err.println("note: " + note));
    List<Delivery> read = populations.choose(inputs.deliveries());
    List<Delivery> deliveries =
        replayFrom == null || read.isEmpty() ? read : Replay.from(replayFrom, read);
    List<Release> releases =
        deliveries.stream().flatMap(delivery -> delivery.releases().stream()).toList();
    Outcomes outcomes = new Outcomes(releases, out, err);
    try (Cluster cluster = options.connect("ingest");
        Publisher publisher = new Publisher(cluster);
        Results results = await ? new Results(cluster, false, outcomes, err::println) : null) {
      Definitions definitions = removals.addTo(inputs.definitions(), cluster);
      if (!definitions.isEmpty()) {
        definitions.publish(cluster, publisher);
        definitions
            .curves()
            .forEach(
                curve ->
                    out.println(
                        (curve.getRemoved() ? "removed" : "published")
                            + " curve "
                            + curve.getName()));
        definitions
            .portfolios()
            .forEach(
                portfolio ->
                    out.println(
                        (portfolio.getRemoved() ? "removed" : "published")
                            + " portfolio "
                            + portfolio.getName()));
      }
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
        List<Receipt> receipts = results.await(releases);
        List<PortfolioStatus> touched = results.await(definitions);
        return outcomes.conclude(receipts, touched, results.overview())
            ? ExitCode.OK
            : ExitCode.SOFTWARE;
      }
    }
    return ExitCode.OK;
  }
}
