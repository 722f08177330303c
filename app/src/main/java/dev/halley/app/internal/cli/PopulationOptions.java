package dev.halley.app.internal.cli;

import dev.halley.app.internal.UsageException;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.ReleaseFiles;
import dev.halley.models.internal.Spelling;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Option;

/** Reads a command's files, keeping the populations that were asked for. */
final class PopulationOptions {
  @Option(
      names = "--population",
      paramLabel = "NAME",
      description = "Only this population, such as USA.male. Repeatable.")
  private List<String> populations = new ArrayList<>();

  List<Delivery> read(List<Path> paths, PrintWriter err) {
    return choose(ReleaseFiles.read(paths, note -> err.println("note: " + note)));
  }

  List<Delivery> choose(List<Delivery> all) {
    Set<String> found = new TreeSet<>();
    all.forEach(
        delivery -> delivery.releases().forEach(release -> found.add(release.getPopulation())));
    for (String population : populations) {
      if (!found.contains(population)) {
        throw new UsageException(
            Spelling.unknown("population", population, found)
                + " There are "
                + String.join(", ", found));
      }
    }
    return all.stream()
        .flatMap(
            delivery ->
                delivery
                    .only(
                        release ->
                            populations.isEmpty() || populations.contains(release.getPopulation()))
                    .stream())
        .toList();
  }
}
