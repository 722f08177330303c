package dev.halley.dashboard.internal.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.halley.avro.Release;
import dev.halley.avro.Span;
import dev.halley.avro.YearCells;
import dev.halley.dashboard.internal.model.Json;
import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.ReleasesInForce;
import dev.halley.models.Cell;
import dev.halley.models.Range;
import dev.halley.schemas.internal.convert.Grids;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a sender what was read, and in a preview what it would change. */
final class Manifest {
  private static final int SAMPLE_CELLS = 6;

  private Manifest() {}

  static ObjectNode published(Inputs inputs, List<String> notes) {
    return describe(inputs, notes, null, null).put("published", true);
  }

  static ObjectNode preview(Inputs inputs, List<String> notes, Outlet outlet) {
    return describe(
            inputs,
            notes,
            outlet.inForce(inputs.deliveries()),
            outlet.changed(inputs.definitions()))
        .put("published", false);
  }

  private static ObjectNode describe(
      Inputs inputs,
      List<String> notes,
      @Nullable ReleasesInForce inForce,
      @Nullable Definitions changed) {
    return Json.object(
        "notes", notes,
        "releases",
            inputs.deliveries().stream()
                .flatMap(delivery -> delivery.releases().stream())
                .map(release -> release(release, inForce))
                .toList(),
        "portfolios",
            inputs.definitions().portfolios().stream()
                .map(
                    portfolio ->
                        Json.object(
                            "name",
                            portfolio.getName(),
                            "positions",
                            portfolio.getPositions().size(),
                            "changed",
                            changed == null ? null : changed.portfolios().contains(portfolio)))
                .toList(),
        "curves",
            inputs.definitions().curves().stream()
                .map(
                    curve ->
                        Json.object(
                            "name",
                            curve.getName(),
                            "changed",
                            changed == null ? null : changed.curves().contains(curve)))
                .toList());
  }

  private static ObjectNode release(Release release, @Nullable ReleasesInForce inForce) {
    List<YearCells> years =
        release.getYears().stream()
            .filter(year -> Grids.endAge(year) > year.getFirstAge())
            .toList();
    return Json.object(
        "id", release.getId(),
        "population", release.getPopulation(),
        "source", release.getSource(),
        "published", release.getPublished(),
        "basis", release.getBasis(),
        "kind", release.getKind(),
        "years", span(years, year -> new Range(year.getYear(), year.getYear())),
        "ages", span(years, Manifest::ages),
        "synthetic", release.getSynthetic(),
        "effect", inForce == null ? null : effect(inForce.apply(release)),
        "sample",
            years.stream()
                .max(Comparator.comparingInt(YearCells::getYear))
                .map(Manifest::sample)
                .orElse(List.of()));
  }

  private static Range ages(YearCells year) {
    return new Range(year.getFirstAge(), Grids.endAge(year) - 1);
  }

  private static @Nullable Span span(List<YearCells> years, Function<YearCells, Range> range) {
    return years.stream().map(range).reduce(Range::span).map(Grids::span).orElse(null);
  }

  private static ObjectNode effect(ReleasesInForce.Effect effect) {
    return Json.object(
        "added",
        effect.added(),
        "revised",
        effect.revised(),
        "removed",
        effect.removed(),
        "outranked",
        effect.outranked(),
        "years",
        effect.years());
  }

  /** Cells spread over the ages, by which a person can see that the columns were understood. */
  private static List<ObjectNode> sample(YearCells year) {
    Range ages = ages(year);
    return IntStream.range(0, SAMPLE_CELLS)
        .map(i -> ages.first() + i * ages.size() / SAMPLE_CELLS)
        .distinct()
        .mapToObj(
            age -> {
              Cell cell = Grids.cell(year, age);
              return Json.object(
                  "year",
                  year.getYear(),
                  "age",
                  age,
                  "deaths",
                  cell.deaths(),
                  "exposure",
                  cell.exposure(),
                  "mx",
                  cell.rate());
            })
        .toList();
  }
}
