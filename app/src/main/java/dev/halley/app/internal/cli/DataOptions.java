package dev.halley.app.internal.cli;

import dev.halley.ingest.internal.Histories;
import dev.halley.models.Grid;
import dev.halley.models.Range;
import dev.halley.models.Window;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and the part of them on which a command works with no Kafka. */
final class DataOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "A file, or a folder to search downward.")
  private List<Path> paths;

  @Mixin private PopulationOptions populations;

  @Option(names = "--ages", paramLabel = "FROM-TO", description = "These ages, such as 50-99.")
  private @Nullable Range ages;

  @Option(
      names = "--years",
      paramLabel = "FROM-TO",
      description = "These years, such as 1967-2017.")
  private @Nullable Range years;

  /** Each chosen population's whole history, its vintages merged. */
  List<Grid> histories(PrintWriter err) {
    return Histories.merge(populations.read(paths, err));
  }

  /** The chosen ages and years of a history; empty if it has none of them. */
  Optional<Grid> select(Grid history) {
    return history
        .ages()
        .intersect(ages == null ? history.ages() : ages)
        .flatMap(
            chosen ->
                history
                    .years()
                    .intersect(years == null ? history.years() : years)
                    .map(during -> history.select(chosen, during)));
  }

  /** The settings' window, but for what the flags replace. */
  Window window(Window configured) {
    return new Window(ages == null ? configured.ages() : ages, years, configured.length());
  }
}
