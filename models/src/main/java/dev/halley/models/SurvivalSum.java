package dev.halley.models;

import java.util.Arrays;

/** The sum of survival probabilities on a period table, by which a forecast's spread is judged. */
final class SurvivalSum {
  /** The rates that take a life from 65 to 90. */
  private static final Range STANDARD_AGES = new Range(65, 89);

  private final Range ages;

  /** On as much of ages 65-89 as was fitted, or on all the fitted ages if that is none. */
  SurvivalSum(Range fitted) {
    ages = fitted.intersect(STANDARD_AGES).orElse(fitted);
  }

  /** NaN if a cell is missing. */
  double realised(Grid grid, int year) {
    double hazard = 0;
    double sum = 0;
    for (int age = ages.first(); age <= ages.last(); age++) {
      hazard += grid.rate(age, year);
      sum += Math.exp(-hazard);
    }
    return sum;
  }

  /** One value a path, in ascending order. */
  double[] simulated(Scenarios scenarios, int population, int year) {
    double[] rates = new double[scenarios.paths()];
    double[] hazards = new double[rates.length];
    double[] sums = new double[rates.length];
    for (int age = ages.first(); age <= ages.last(); age++) {
      scenarios.rates(population, age, year, rates);
      for (int path = 0; path < rates.length; path++) {
        hazards[path] += rates[path];
        sums[path] += Math.exp(-hazards[path]);
      }
    }
    if (!Arrays.stream(sums).allMatch(Double::isFinite)) {
      throw new ModelException("a simulated path is not finite in " + year);
    }
    Arrays.sort(sums);
    return sums;
  }

  /** E|X - y| - E|X - X'| / 2, the second term from the order statistics and without bias. */
  static double crps(double[] sorted, double outcome) {
    int n = sorted.length;
    double distance = 0;
    double spread = 0;
    for (int i = 0; i < n; i++) {
      distance += Math.abs(sorted[i] - outcome);
      spread += (2.0 * i - n + 1) * sorted[i];
    }
    return distance / n - spread / (n * (n - 1.0));
  }
}
