package dev.halley.models.internal.trend;

import dev.halley.models.Grid;
import dev.halley.models.Range;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Exposures for data that have rates alone: those of a stationary population just large enough for
 * its Poisson noise to explain how rough the rates are.
 */
final class ImpliedExposure {
  /** Graduated tables have no noise at all; they are treated as a very large population. */
  private static final double MAX_LIVES = 5e6;

  private static final double MIN_LIVES = 100;
  private static final double MEDIAN_OF_CHI_SQUARED = 0.4549;

  private ImpliedExposure() {}

  /** By age. */
  static double[] of(Grid grid) {
    Range ages = grid.ages();
    double[] alive = new double[ages.size()];
    DoubleStream.Builder roughness = DoubleStream.builder();
    double survivors = 1;
    for (int age = ages.first(); age <= ages.last(); age++) {
      double mean = meanRate(grid, age);
      alive[age - ages.first()] = survivors;
      for (int year = grid.years().first(); year < grid.years().last(); year++) {
        // Differences along both age and time leave only the noise, of four cells.
        double noise =
            Math.log(
                grid.rate(age, year)
                    * grid.rate(age + 1, year + 1)
                    / (grid.rate(age + 1, year) * grid.rate(age, year + 1)));
        if (Double.isFinite(noise)) {
          roughness.add(noise * noise / 4 * survivors * mean);
        }
      }
      survivors = Math.max(1e-6, survivors * Math.exp(-mean));
    }
    double lives = MEDIAN_OF_CHI_SQUARED / new Median().evaluate(roughness.build().toArray());
    double bounded =
        Double.isNaN(lives) ? MIN_LIVES : Math.max(MIN_LIVES, Math.min(MAX_LIVES, lives));
    return Arrays.stream(alive).map(share -> share * bounded).toArray();
  }

  private static double meanRate(Grid grid, int age) {
    return grid.years().stream()
        .mapToDouble(year -> grid.rate(age, year))
        .filter(rate -> !Double.isNaN(rate))
        .average()
        .orElse(0);
  }
}
