package dev.halley.ingest.internal;

import static java.util.Objects.requireNonNull;

import dev.halley.avro.Release;
import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.convert.Releases;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Makes releases of tables: deaths with their exposures where both are there, else rates. */
final class Pairing {
  private final List<Table> all;
  private final Consumer<String> notes;

  private Pairing(List<Table> all, Consumer<String> notes) {
    this.all = all;
    this.notes = notes;
  }

  /** One delivery for each vintage, in order of publication. */
  static List<Delivery> deliveries(List<Table> tables, Consumer<String> notes) {
    Map<Vintage, Map<String, Map<Measure, Table>>> vintages = new TreeMap<>(Vintage.BY_PUBLICATION);
    for (Table table : tables) {
      Table earlier =
          vintages
              .computeIfAbsent(table.vintage(), unused -> new TreeMap<>())
              .computeIfAbsent(table.population(), unused -> new EnumMap<>(Measure.class))
              .putIfAbsent(table.measure(), table);
      if (earlier != null) {
        table.requireSameAs(earlier);
      }
    }
    Pairing pairing = new Pairing(tables, notes);
    return vintages.values().stream()
        .map(
            populations ->
                populations.values().stream()
                    .flatMap(found -> pairing.release(found).stream())
                    .toList())
        .filter(releases -> !releases.isEmpty())
        .map(Delivery::new)
        .toList();
  }

  private Optional<Release> release(Map<Measure, Table> tables) {
    Table deaths = tables.get(Measure.DEATHS);
    Table exposure = tables.get(Measure.EXPOSURE);
    Table rates = tables.get(Measure.MX);
    if (deaths != null && exposure != null) {
      deaths.requireCoveredBy(exposure);
      exposure.requireCoveredBy(deaths);
      if (rates != null) {
        notes.accept(rates.file() + ": passed over, as deaths and exposures give the same rates");
      }
      return release(
          deaths, (age, year) -> Cell.ofCounts(deaths.value(age, year), exposure.value(age, year)));
    }
    Table half = deaths != null ? deaths : exposure;
    if (rates == null) {
      throw unpaired(requireNonNull(half));
    }
    if (exposure != null) {
      return release(
          rates, (age, year) -> withExposure(rates.value(age, year), exposure.value(age, year)));
    }
    if (half != null) {
      notes.accept(
          half.file()
              + ": passed over for want of its "
              + partner(half).words()
              + "; the rates alone are read");
    }
    return release(rates, (age, year) -> Cell.ofRate(rates.value(age, year)));
  }

  private Optional<Release> release(Table table, Grid.Cells cells) {
    Release.Builder builder =
        Releases.of(
                Grid.of(
                    table.population(),
                    table.population().endsWith(".cohort") ? Basis.COHORT : Basis.PERIOD,
                    table.ages(),
                    table.years(),
                    cells))
            .setSource(table.vintage().source())
            .setPublished(table.vintage().published())
            .setOpenAge(table.openAge());
    if (builder.getYears().isEmpty()) {
      notes.accept(table.file() + ": every cell of " + table.population() + " is missing");
      return Optional.empty();
    }
    Release release = Releases.identified(builder);
    try {
      Releases.check(release);
    } catch (BadRecordException e) {
      throw new InputException(table.file(), requireNonNull(e.getMessage()));
    }
    return Optional.of(release);
  }

  private static Cell withExposure(double rate, double exposure) {
    return exposure > 0 ? Cell.ofCounts(rate * exposure, exposure) : Cell.ofRate(rate);
  }

  private InputException unpaired(Table half) {
    Measure wanted = partner(half);
    String nearMiss =
        all.stream()
            .filter(other -> other.measure() == wanted)
            .filter(
                other ->
                    other.population().equals(half.population())
                        || Objects.equals(other.file().getParent(), half.file().getParent()))
            .findFirst()
            .map(
                other ->
                    "; "
                        + other.file()
                        + " has those of "
                        + other.vintage()
                        + ", which do not belong with them")
            .orElse("");
    return new InputException(
        half.file(),
        "the "
            + half.measure().words()
            + " of "
            + half.vintage()
            + " have no "
            + wanted.words()
            + nearMiss
            + ". Give both files of one download, or the folder that holds them");
  }

  private static Measure partner(Table half) {
    return half.measure() == Measure.DEATHS ? Measure.EXPOSURE : Measure.DEATHS;
  }
}
