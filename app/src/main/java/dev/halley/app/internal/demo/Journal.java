package dev.halley.app.internal.demo;

import dev.halley.app.internal.Steps;
import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationCause;
import dev.halley.avro.CalibrationLineage;
import dev.halley.avro.ModelFit;
import dev.halley.avro.MortalitySurface;
import dev.halley.avro.Release;
import dev.halley.avro.Valuation;
import dev.halley.avro.YearBasis;
import dev.halley.models.Forecast;
import dev.halley.models.Models;
import dev.halley.schemas.internal.convert.Fits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/**
 * What the demo has read back from the output topics, cut down to what it prints. It takes in an
 * earlier run's records too, so a demo on a used data folder prints the same lines again.
 */
final class Journal implements Consumer<SpecificRecord> {
  private static final int AGE = 65;

  /** What one release did to one track, and the calibration in which that ended. */
  record Entry(String track, String step, long sequence, boolean refit) {}

  /** Life expectancy at 65 in the last year of data, and of those who are 65 in the next. */
  record Expectancy(double period, double cohort) {}

  /** What the book's pensions cost, and what its hedge is worth. */
  record Value(double book, double hedge, Map<String, Long> sequences) {}

  private record At(String track, String population, long sequence) {}

  private final String portfolio;
  private final Map<String, Map<String, Entry>> byRelease = new HashMap<>();
  private final Map<At, Expectancy> expectancies = new HashMap<>();
  private final Map<String, ModelFit> latestFits = new HashMap<>();
  private final Set<String> projected = new HashSet<>();
  private final List<Value> values = new ArrayList<>();

  Journal(String portfolio) {
    this.portfolio = portfolio;
  }

  @Override
  public void accept(SpecificRecord value) {
    if (value instanceof Calibration calibration) {
      latestFits.put(calibration.getTrack(), calibration.getFit());
    }
    if (value instanceof Calibration calibration && calibration.getRelease() != null) {
      Entry entry =
          new Entry(
              calibration.getTrack(),
              Steps.describe(calibration),
              calibration.getSequence(),
              calibration.getCause() == CalibrationCause.REFIT);
      byRelease
          .computeIfAbsent(calibration.getRelease(), id -> new TreeMap<>())
          .merge(entry.track(), entry, Journal::followedBy);
    } else if (value instanceof MortalitySurface surface) {
      projected.add(surface.getTrack());
      int next = surface.getProjectedYears().getFirst();
      expectancies.put(
          new At(surface.getTrack(), surface.getPopulation(), surface.getSequence()),
          new Expectancy(
              expectancy(surface, YearBasis.PERIOD, next - 1),
              expectancy(surface, YearBasis.COHORT, next)));
    } else if (value instanceof Valuation valuation
        && valuation.getPortfolio().getName().equals(portfolio)) {
      values.add(
          new Value(
              -valuation.getLiabilities().getPresentValue().getValue(),
              valuation.getHedges().getPresentValue().getValue(),
              valuation.getCalibrations().stream()
                  .collect(
                      Collectors.toMap(
                          CalibrationLineage::getTrack, CalibrationLineage::getSequence))));
    }
  }

  /** A refit overtakes the plain filter step before it; anything else is worth telling too. */
  private static Entry followedBy(Entry first, Entry second) {
    String step =
        first.step().equals("filter step") ? second.step() : first.step() + ", " + second.step();
    return new Entry(second.track(), step, second.sequence(), second.refit());
  }

  private static double expectancy(MortalitySurface surface, YearBasis basis, int year) {
    return surface.getLifeExpectancies().stream()
        .filter(one -> one.getBasis() == basis && one.getAge() == AGE)
        .mapToDouble(one -> one.getValues().get(year - surface.getYears().getFirst()))
        .findAny()
        .orElse(Double.NaN);
  }

  /** In order of track. */
  Collection<Entry> entries(Release release) {
    return byRelease.getOrDefault(release.getId(), Map.of()).values();
  }

  Expectancy expectancy(Entry entry, String population) {
    return expectancies.getOrDefault(
        new At(entry.track(), population, entry.sequence()),
        new Expectancy(Double.NaN, Double.NaN));
  }

  /** Empty until the track has had a surface, which shows that it can be projected. */
  Optional<Forecast> latestForecast(String track) {
    return Optional.ofNullable(latestFits.get(track))
        .filter(unused -> projected.contains(track))
        .map(Fits::fit)
        .map(fit -> Forecast.of(Models.standard().named(fit.model()), fit));
  }

  /** The book's last valuation on exactly these calibrations. */
  Optional<Value> value(Map<String, Long> sequences) {
    return values.stream()
        .filter(value -> sequences.entrySet().containsAll(value.sequences().entrySet()))
        .reduce((first, second) -> second);
  }
}
