package dev.halley.models.internal.laws;

import dev.halley.models.Fit;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.math.SquareRootPaths;
import java.util.Arrays;

/** Filtered factors, then their expected course or exact paths, which all members share. */
final class LawProjection implements Projection {
  /** The filtered factors, by year and factor. */
  static final String FACTORS = "factors";

  private final Range years;
  private final LawParameters parameters;
  private final Layout layout;
  private final LawLoadings loadings;
  private final double[] filtered;
  private final double[] jumpOff;

  LawProjection(LawParameters parameters, Fit fit) {
    this.parameters = parameters;
    years = fit.years();
    layout = parameters.layout;
    loadings = new LawLoadings(layout).set(parameters);
    filtered = fit.state(FACTORS);
    jumpOff = JumpOffRatios.of(fit);
  }

  @Override
  public Range ages() {
    return layout.ages;
  }

  @Override
  public Range fittedYears() {
    return years;
  }

  @Override
  public double rate(int population, int age, int year) {
    if (year <= years.last()) {
      return loadings.rate(population, age, filteredIn(year));
    }
    double[] factors = filteredIn(years.last());
    for (int i = 0; i < factors.length; i++) {
      double decay = Math.exp(-parameters.reversion[i] * (year - years.last()));
      factors[i] = parameters.theta[i] + decay * (factors[i] - parameters.theta[i]);
    }
    return jumpOff[layout.cell(population, age)] * loadings.rate(population, age, factors);
  }

  private double[] filteredIn(int year) {
    int from = (year - years.first()) * layout.factors;
    return Arrays.copyOfRange(filtered, from, from + layout.factors);
  }

  @Override
  public Scenarios scenarios(long seed, int block, int paths, int lastYear) {
    return along(
        new SquareRootPaths(
            parameters.steps(), filteredIn(years.last()), years.last(), seed, block, paths));
  }

  private Scenarios along(SquareRootPaths drawn) {
    return new Scenarios() {
      @Override
      public int paths() {
        return drawn.count();
      }

      @Override
      public void rates(int population, int age, int year, double[] into) {
        loadings.rates(
            population, age, drawn.in(year), jumpOff[layout.cell(population, age)], into);
      }

      @Override
      public Scenarios forecastAt(int year) {
        return along(drawn.expectedAfter(year));
      }
    };
  }
}
