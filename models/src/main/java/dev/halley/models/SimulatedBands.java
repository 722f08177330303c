package dev.halley.models;

import dev.halley.models.internal.math.ConstantForce;
import dev.halley.models.internal.math.OrderStatistics;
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
    Sweep sweep = new Sweep(scenarios, population, ages, years);
    for (int year = years.last() + ages.size() - 1; year >= years.first(); year--) {
      Arrays.fill(sweep.period, 0);
      for (int age = ages.last(); age >= ages.first() + Math.max(0, year - years.last()); age--) {
        double[] cohort = sweep.prepend(age, year);
        if (years.contains(year) && wanted.contains(age)) {
          bands.put(new Key(Basis.PERIOD, age, year), quantiles(sweep.period));
          bands.put(new Key(Basis.COHORT, age, year), quantiles(cohort));
        }
      }
    }
  }

  /** The life expectancies on each path, from the ages that have been reached. */
  private static final class Sweep {
    final double[] period;
    private final Scenarios scenarios;
    private final int population;
    private final Range years;
    private final int oldestCohort;
    private final double[][] cohorts;
    private final double[] rates;
    private final double[] lived;

    Sweep(Scenarios scenarios, int population, Range ages, Range years) {
      this.scenarios = scenarios;
      this.population = population;
      this.years = years;
      int paths = scenarios.paths();
      period = new double[paths];
      rates = new double[paths];
      lived = new double[paths];
      oldestCohort = years.first() - ages.last();
      cohorts = new double[years.size() + ages.size() - 1][paths];
    }

    /** Takes in one cell, and returns its cohort's expectancies. */
    double[] prepend(int age, int year) {
      scenarios.rates(population, age, year, rates);
      ConstantForce.lived(rates, lived);
      double[] cohort = cohorts[year - age - oldestCohort];
      prependYear(cohort, rates, lived);
      if (years.contains(year)) {
        prependYear(period, rates, lived);
      }
      return cohort;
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

  /** At the surface's levels. */
  static double[] quantiles(double[] values) {
    OrderStatistics sorted = new OrderStatistics(values);
    double[] quantiles = new double[Surface.LEVELS.size()];
    for (int level = 0; level < quantiles.length; level++) {
      // The k-th of n values has on average k / (n + 1) of the distribution below it.
      double rank = Surface.LEVELS.get(level) * (values.length + 1) - 1;
      int below = (int) rank;
      quantiles[level] =
          sorted.at(below) + (rank - below) * (sorted.at(below + 1) - sorted.at(below));
    }
    return quantiles;
  }
}
