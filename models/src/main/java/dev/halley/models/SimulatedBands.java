package dev.halley.models;

import dev.halley.models.internal.math.ConstantForce;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The quantiles of period and cohort life expectancies over one block of paths. */
final class SimulatedBands {
  private record Key(Basis basis, int age, int year) {}

  private final Map<Key, double[]> bands = new HashMap<>();

  /** One sweep back through ages and years serves every table: e(x) = lived + p e(x + 1). */
  SimulatedBands(
      Scenarios scenarios, int population, Range ages, Range years, List<Integer> wanted) {
    int paths = scenarios.paths();
    double[] rates = new double[paths];
    double[] lived = new double[paths];
    int oldestCohort = years.first() - ages.last();
    double[][] cohorts = new double[years.size() + ages.size() - 1][paths];
    for (int year = years.last() + ages.size() - 1; year >= years.first(); year--) {
      double[] period = new double[paths];
      for (int age = ages.last(); age >= ages.first() + Math.max(0, year - years.last()); age--) {
        scenarios.rates(population, age, year, rates);
        ConstantForce.lived(rates, lived);
        double[] cohort = cohorts[year - age - oldestCohort];
        prependYear(cohort, rates, lived);
        if (years.contains(year)) {
          prependYear(period, rates, lived);
          if (wanted.contains(age)) {
            bands.put(new Key(Basis.PERIOD, age, year), quantiles(period.clone()));
            bands.put(new Key(Basis.COHORT, age, year), quantiles(cohort.clone()));
          }
        }
      }
    }
  }

  static void prependYear(double[] expectancy, double[] rates, double[] lived) {
    for (int path = 0; path < expectancy.length; path++) {
      expectancy[path] = lived[path] + (1 - rates[path] * lived[path]) * expectancy[path];
    }
  }

  double[] of(Basis basis, int age, int year) {
    double[] found = bands.get(new Key(basis, age, year));
    if (found == null) {
      throw new ModelException("life expectancy at age " + age + " in " + year + " has no bands");
    }
    return found;
  }

  /** At the surface's levels. Sorts the values. */
  static double[] quantiles(double[] values) {
    Arrays.sort(values);
    double[] quantiles = new double[Surface.LEVELS.size()];
    for (int level = 0; level < quantiles.length; level++) {
      // The k-th of n values has on average k / (n + 1) of the distribution below it.
      double rank = Surface.LEVELS.get(level) * (values.length + 1) - 1;
      int below = (int) rank;
      quantiles[level] = values[below] + (rank - below) * (values[below + 1] - values[below]);
    }
    return quantiles;
  }
}
