package dev.halley.app.internal.cli;

import dev.halley.app.internal.Results;
import dev.halley.app.internal.UsageException;
import dev.halley.avro.PortfolioStatus;
import dev.halley.avro.Receipt;
import dev.halley.avro.Release;
import dev.halley.ingest.internal.Catalogue;
import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.ReleasesInForce;
import dev.halley.ingest.internal.Replay;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.ClusterException;
import dev.halley.schemas.internal.Publisher;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
  @Mixin private WithdrawalOptions withdrawals;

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

  @Option(
      names = "--dry-run",
      description = "Shows what would be added and revised, and publishes nothing.")
  private boolean dryRun;

  @Option(
      names = "--list",
      description = "Lists the releases that have been published, with their ids.")
  private boolean list;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    boolean idle = paths.isEmpty() && removals.isEmpty() && withdrawals.isEmpty();
    if (idle != list) {
      throw new UsageException(
          list
              ? "--list publishes and withdraws nothing; give it alone, or with --population"
              : "give a PATH, --withdraw, --list, --remove-portfolio or --remove-curve");
    }
    if (list) {
      try (Cluster cluster = options.connect("ingest")) {
        WithdrawalOptions.list(Catalogue.read(cluster), populations.hints(), out);
      }
      return ExitCode.OK;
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
    Inputs chosen = new Inputs(deliveries, inputs.definitions());
    if (dryRun) {
      rehearse(chosen, out, err);
      return ExitCode.OK;
    }
    try (Cluster cluster = options.connect("ingest")) {
      return publish(
          withRemovals(chosen, cluster, () -> Catalogue.read(cluster)), cluster, out, err);
    }
  }

  /** Withdrawals go first, so that a corrected release can follow in the same command. */
  private Inputs withRemovals(Inputs inputs, Cluster cluster, Supplier<Catalogue> catalogue) {
    return new Inputs(
        Stream.concat(withdrawals.deliveries(catalogue).stream(), inputs.deliveries().stream())
            .toList(),
        removals.addTo(inputs.definitions(), cluster));
  }

  private void rehearse(Inputs inputs, PrintWriter out, PrintWriter err) {
    try (Cluster cluster = options.connect("ingest")) {
      Catalogue catalogue = Catalogue.read(cluster);
      Inputs all = withRemovals(inputs, cluster, () -> catalogue);
      DryRun.print(all, catalogue, ReleasesInForce.read(cluster, all.deliveries()), out);
    } catch (ClusterException e) {
      if (!removals.isEmpty() || !withdrawals.isEmpty()) {
        throw e;
      }
      err.println(
          "note: all is shown as new, as there is nothing to compare with: " + e.getMessage());
      DryRun.print(inputs, new Catalogue(), new ReleasesInForce(), out);
    }
    err.println("Dry run: nothing was published.");
  }

  private int publish(Inputs inputs, Cluster cluster, PrintWriter out, PrintWriter err) {
    List<Release> releases =
        inputs.deliveries().stream().flatMap(delivery -> delivery.releases().stream()).toList();
    Outcomes outcomes = new Outcomes(releases, out, err);
    try (Publisher publisher = Shutdown.guard(new Publisher(cluster));
        Results results = await ? new Results(cluster, false, outcomes, err::println) : null) {
      Definitions definitions = inputs.definitions();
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
      for (Delivery delivery : inputs.deliveries()) {
        delivery.publish(cluster, publisher);
        delivery
            .releases()
            .forEach(
                release ->
                    out.println(
                        (release.getWithdrawn() ? "withdrew " : "published ")
                            + DryRun.name(release)));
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
