package dev.halley.models.internal;

import dev.halley.models.Scenarios;
import dev.halley.models.internal.math.GaussianFactors;

/** The scenarios of a model whose rates in a year follow from that year's Gaussian factors. */
public record FactorScenarios(GaussianFactors.Paths factors, Rates rule) implements Scenarios {
  /** Fills in one cell's rate on each path. */
  @FunctionalInterface
  public interface Rates {
    void fill(GaussianFactors.Paths factors, int age, int year, double[] into);
  }

  @Override
  public int paths() {
    return factors.count();
  }

  @Override
  public void rates(int population, int age, int year, double[] into) {
    rule.fill(factors, age, year, into);
  }

  @Override
  public Scenarios forecastAt(int year) {
    return new FactorScenarios(factors.expectedAfter(year), rule);
  }
}
