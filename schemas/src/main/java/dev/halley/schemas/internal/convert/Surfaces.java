package dev.halley.schemas.internal.convert;

import dev.halley.avro.Calibration;
import dev.halley.avro.ExpectancyBand;
import dev.halley.avro.LifeExpectancy;
import dev.halley.avro.MortalitySurface;
import dev.halley.avro.RateBand;
import dev.halley.models.Basis;
import dev.halley.models.Range;
import dev.halley.models.Surface;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Surfaces as they travel. */
public final class Surfaces {
  private Surfaces() {}

  /** Such as {@code gp@nordic/DNK.male}. */
  public static String key(String track, String population) {
    return track + "/" + population;
  }

  public static MortalitySurface toAvro(
      Calibration calibration, String population, Range modelAges, Surface surface) {
    return new MortalitySurface(
        calibration.getTrack(),
        calibration.getSequence(),
        population,
        Grids.span(surface.ages()),
        Grids.span(modelAges),
        Grids.span(surface.years()),
        Grids.span(surface.projectedYears()),
        each(surface.years(), year -> new Doubles(surface.ages(), age -> surface.rate(age, year))),
        eachLevel(level -> rateBand(surface, level)),
        Stream.of(Basis.values())
            .flatMap(
                basis ->
                    surface.expectancyAges().stream().map(age -> expectancy(surface, basis, age)))
            .toList(),
        calibration.getAwaitingRefit(),
        calibration.getSynthetic());
  }

  /** The central life expectancy of those who have that age in that year, if the surface has it. */
  public static OptionalDouble lifeExpectancy(
      MortalitySurface surface, Basis basis, int age, int year) {
    Range years = Grids.range(surface.getYears());
    return surface.getLifeExpectancies().stream()
        .filter(
            one ->
                one.getBasis() == Grids.yearBasis(basis)
                    && one.getAge() == age
                    && years.contains(year))
        .mapToDouble(one -> one.getValues().get(year - years.first()))
        .findFirst();
  }

  private static RateBand rateBand(Surface surface, int level) {
    return new RateBand(
        Surface.LEVELS.get(level),
        each(
            surface.projectedYears(),
            year -> new Doubles(surface.ages(), age -> surface.rateBand(level, age, year))));
  }

  private static LifeExpectancy expectancy(Surface surface, Basis basis, int age) {
    return new LifeExpectancy(
        Grids.yearBasis(basis),
        age,
        each(surface.years(), year -> surface.lifeExpectancy(basis, age, year)),
        eachLevel(
            level ->
                new ExpectancyBand(
                    Surface.LEVELS.get(level),
                    each(
                        surface.projectedYears(),
                        year -> surface.lifeExpectancyBand(level, basis, age, year)))));
  }

  private static <T> List<T> eachLevel(IntFunction<T> value) {
    return each(new Range(0, Surface.LEVELS.size() - 1), value);
  }

  private static <T> List<T> each(Range range, IntFunction<T> value) {
    List<T> values = new ArrayList<>(range.size());
    for (int index = range.first(); index <= range.last(); index++) {
      values.add(value.apply(index));
    }
    return values;
  }
}
