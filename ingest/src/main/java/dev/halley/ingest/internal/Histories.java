package dev.halley.ingest.internal;

import dev.halley.avro.Release;
import dev.halley.avro.ReleaseKind;
import dev.halley.avro.YearCells;
import dev.halley.models.Grid;
import dev.halley.schemas.internal.convert.Grids;
import dev.halley.schemas.internal.convert.Releases;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Merges releases as the calibrator would, for the commands that use no Kafka. */
public final class Histories {
  private Histories() {}

  /** The observed cells of each population, with its projected tables, in order of name. */
  public static List<Grid> merge(List<Delivery> deliveries) {
    Map<String, Grid> histories = new TreeMap<>();
    deliveries.stream()
        .flatMap(delivery -> delivery.releases().stream())
        .sorted(Releases.RANK)
        .forEachOrdered(
            release ->
                observed(release)
                    .ifPresent(
                        grid -> histories.merge(grid.population(), grid, Grid::overlaidWith)));
    histories.replaceAll(
        (population, history) ->
            history.withProjections(
                Grids.projections(
                    population,
                    deliveries.stream()
                        .flatMap(delivery -> delivery.releases().stream())
                        .filter(release -> release.getPopulation().equals(population))
                        .sorted(Releases.RANK)
                        .flatMap(release -> Releases.projectedTable(release).stream())
                        .toList())));
    return List.copyOf(histories.values());
  }

  /** The latest projected cells of each population, under its name and {@code .projected}. */
  public static List<Grid> projections(List<Delivery> deliveries) {
    Map<String, Grid> latest = new TreeMap<>();
    deliveries.stream()
        .flatMap(delivery -> delivery.releases().stream())
        .filter(release -> release.getKind() == ReleaseKind.PROJECTED)
        .sorted(Releases.RANK)
        .flatMap(
            release ->
                Grids.grid(
                    Grids.populationCells(
                        release.getPopulation() + ".projected",
                        release.getBasis(),
                        release.getYears()))
                    .stream())
        .forEachOrdered(grid -> latest.merge(grid.population(), grid, Grid::overlaidWith));
    return List.copyOf(latest.values());
  }

  private static Optional<Grid> observed(Release release) {
    List<YearCells> years =
        release.getYears().stream()
            .map(
                year ->
                    Grids.yearCells(
                        year.getYear(),
                        Releases.AGES,
                        age -> Releases.observedCell(release, year, age)))
            .toList();
    return Grids.grid(Grids.populationCells(release.getPopulation(), release.getBasis(), years));
  }
}
