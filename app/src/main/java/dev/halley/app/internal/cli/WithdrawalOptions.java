package dev.halley.app.internal.cli;

import dev.halley.app.internal.UsageException;
import dev.halley.avro.Release;
import dev.halley.ingest.internal.Catalogue;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Hints;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The releases that {@code ingest} is to withdraw, and the list in which to find their ids. */
final class WithdrawalOptions {
  @Option(
      names = "--withdraw",
      paramLabel = "ID",
      description = "Withdraws this release; the tracks rewind to what the others say. Repeatable.")
  private Set<String> ids = new LinkedHashSet<>();

  boolean isEmpty() {
    return ids.isEmpty();
  }

  /** The withdrawals, for one transaction. Refuses an id that is not in force. */
  List<Delivery> deliveries(Supplier<Catalogue> catalogue) {
    if (ids.isEmpty()) {
      return List.of();
    }
    List<Catalogue.Entry> all = catalogue.get().releases();
    List<Release> withdrawals = new ArrayList<>();
    for (String id : ids) {
      List<Catalogue.Entry> found = all.stream().filter(entry -> entry.id().equals(id)).toList();
      if (found.isEmpty()) {
        throw new UsageException(
            "no release has the id '" + id + "'; 'halley ingest --list' shows the ids");
      }
      if (found.stream().allMatch(Catalogue.Entry::withdrawn)) {
        throw new UsageException("the release " + id + " is already withdrawn");
      }
      found.stream()
          .filter(entry -> !entry.withdrawn())
          .map(Catalogue.Entry::withdrawal)
          .forEach(withdrawals::add);
    }
    return List.of(new Delivery(withdrawals));
  }

  static void list(Catalogue catalogue, Hints hints, PrintWriter out) {
    TextTable table = new TextTable("id", "population", "years", "source", "published", "state");
    catalogue.releases().stream()
        .filter(entry -> hints.wants(entry.population()))
        .forEach(
            entry ->
                table.add(
                    entry.id(),
                    entry.population(),
                    entry.years().orElse(null),
                    entry.source(),
                    entry.published(),
                    entry.withdrawn() ? "withdrawn" : "in force"));
    table.print(out);
  }
}
