package dev.halley.app.internal.demo;

import dev.halley.avro.AnnuityTerms;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.FlatTerms;
import dev.halley.avro.ModelPointTerms;
import dev.halley.avro.MortalitySurface;
import dev.halley.avro.PaymentDirection;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.PositionDefinition;
import dev.halley.avro.QForwardTerms;
import dev.halley.avro.Span;
import dev.halley.models.Forecast;
import dev.halley.models.Range;
import dev.halley.schemas.internal.AvroBodies;
import java.util.ArrayList;
import java.util.List;

/**
 * A closed book of pensions on some populations, hedged with q-forwards that are struck at the
 * forecast of the day on which the book starts. It describes no real scheme.
 */
final class SampleBook {
  static final CurveDefinition CURVE = curve();

  private static final double INTEREST = 0.03;
  private static final Range AGES = new Range(50, 69);
  private static final int PENSION_AGE = 65;
  private static final double PENSION = 12_000;
  private static final double LIVES_AT_EACH_AGE = 100;

  /** Each q-forward stands for this many years of the book's run-off. */
  private static final int SPACING = 8;

  private static final int FORWARDS = 5;

  private SampleBook() {}

  private static CurveDefinition curve() {
    AvroBodies.trustGeneratedClasses();
    return CurveDefinition.newBuilder()
        .setName("sample-flat-3")
        .setFlat(new FlatTerms(INTEREST))
        .build();
  }

  /** Whether the surface has the ages that the book needs. */
  static boolean canRestOn(MortalitySurface surface) {
    return surface.getAges().getFirst() <= AGES.first();
  }

  /** The book on the populations of these surfaces, from the first year that they all project. */
  static PortfolioDefinition on(String name, String model, List<MortalitySurface> surfaces) {
    int start =
        surfaces.stream()
            .mapToInt(surface -> surface.getProjectedYears().getFirst())
            .max()
            .orElseThrow();
    List<ModelPointTerms> lives =
        surfaces.stream()
            .flatMap(
                surface ->
                    AGES.stream()
                        .mapToObj(
                            age ->
                                new ModelPointTerms(
                                    surface.getPopulation(),
                                    start - age,
                                    PENSION,
                                    LIVES_AT_EACH_AGE)))
            .toList();
    List<PositionDefinition> positions = new ArrayList<>();
    positions.add(
        PositionDefinition.newBuilder()
            .setId("pensions")
            .setAnnuity(
                AnnuityTerms.newBuilder()
                    .setDirection(PaymentDirection.PAY)
                    .setModelPoints(lives)
                    .setStartAge(PENSION_AGE)
                    .setCountYear(start)
                    .build())
            .build());
    for (MortalitySurface surface : surfaces) {
      for (int forward = 0; forward < FORWARDS; forward++) {
        positions.add(forward(surface, start, start + SPACING / 2 + forward * SPACING));
      }
    }
    return PortfolioDefinition.newBuilder()
        .setName(name)
        .setModel(model)
        .setCurve(CURVE.getName())
        .setPositions(positions)
        .build();
  }

  /**
   * Its notional is the pensions that a rise of 1 in q, over its share of the years, would save.
   */
  private static PositionDefinition forward(MortalitySurface surface, int start, int year) {
    double saved = 0;
    double meanQ = 0;
    for (int age = AGES.first(); age <= AGES.last(); age++) {
      int birthYear = start - age;
      double q = q(surface, year - birthYear, year);
      double alive = 1;
      for (int paid = start + 1; paid - birthYear <= Forecast.OLDEST_AGE; paid++) {
        alive *= 1 - q(surface, paid - 1 - birthYear, paid - 1);
        if (paid > year && paid - birthYear >= PENSION_AGE) {
          saved +=
              PENSION
                  * LIVES_AT_EACH_AGE
                  * alive
                  / (1 - q)
                  * Math.pow(1 + INTEREST, year + 1 - paid);
        }
      }
      meanQ += q / AGES.size();
    }
    Span ages = new Span(AGES.first() + year - start, AGES.last() + year - start);
    return PositionDefinition.newBuilder()
        .setId("q-forward " + surface.getPopulation() + " " + year)
        .setQForward(
            QForwardTerms.newBuilder()
                .setFixedLeg(PaymentDirection.RECEIVE)
                .setPopulation(surface.getPopulation())
                .setAges(ages)
                .setYear(year)
                .setNotional(Math.max(1, Math.rint(SPACING * saved)))
                .setFixedRate(meanQ)
                .build())
        .build();
  }

  private static double q(MortalitySurface surface, int age, int year) {
    List<Double> table =
        surface
            .getMx()
            .get(Math.min(year, surface.getYears().getLast()) - surface.getYears().getFirst());
    return -Math.expm1(-table.get(age - surface.getAges().getFirst()));
  }
}
