package dev.halley.models.internal;

import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.models.Range;
import dev.halley.models.internal.math.ConstantForce;
import java.util.Arrays;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;

/** Generated populations, for the demo and for tests. They describe no real people. */
public final class Synthetic {
  public static final String MALE = "synthetic.male";
  public static final String FEMALE = "synthetic.female";
  public static final Range AGES = new Range(0, 110);
  public static final Range YEARS = new Range(1950, 2023);

  /** From this year on, mortality falls twice as fast. */
  public static final int TREND_CHANGE_YEAR = 2000;

  /** In this year alone, adult mortality is 18% higher. */
  public static final int PANDEMIC_YEAR = 2020;

  private static final double BIRTHS = 400_000;

  private Synthetic() {}

  public static Grid male() {
    return population(MALE, 1);
  }

  public static Grid female() {
    return population(FEMALE, 1);
  }

  /**
   * Poisson deaths on ages 0-110 in 1950-2023. Populations of one seed share their yearly shocks.
   *
   * @param name starts with {@code synthetic}; one that ends in {@code female} has lower mortality
   */
  public static Grid population(String name, long seed) {
    if (!name.startsWith("synthetic")) {
      throw new IllegalArgumentException("'" + name + "' must start with 'synthetic'");
    }
    double[][] rates = rates(name.endsWith("female"), new Well19937c(seed));
    RandomGenerator random = new Well19937c(31 * seed + name.hashCode());
    return Grid.of(
        name,
        Basis.PERIOD,
        AGES,
        YEARS,
        (age, year) -> {
          double[] table = rates[year - YEARS.first()];
          double alive = BIRTHS * Math.exp(-Arrays.stream(table, 0, age).sum());
          double exposure = cents(Math.max(1, alive * ConstantForce.lived(table[age])));
          int deaths =
              new PoissonDistribution(
                      random,
                      exposure * table[age],
                      PoissonDistribution.DEFAULT_EPSILON,
                      PoissonDistribution.DEFAULT_MAX_ITERATIONS)
                  .sample();
          return Cell.ofCounts(deaths, exposure);
        });
  }

  /**
   * A later vintage, as after a census: from {@code firstYear} on, exposures above age 40 are
   * restated downward, by up to 4% at the oldest ages in the grid's last year.
   */
  public static Grid revised(Grid grid, int firstYear) {
    return Grid.of(
        grid.population(),
        grid.basis(),
        grid.ages(),
        grid.years(),
        (age, year) -> {
          Cell cell = grid.cell(age, year);
          if (year < firstYear || age <= 40 || !cell.hasCounts()) {
            return cell;
          }
          double elapsed = (year - firstYear + 1.0) / (grid.years().last() - firstYear + 1);
          double overcount = 0.04 * elapsed * Math.min(1, (age - 40) / 40.0);
          return Cell.ofCounts(cell.deaths(), cents(cell.exposure() * (1 - overcount)));
        });
  }

  /** By year and age: infant, background and logistic senescent mortality on a random walk. */
  private static double[][] rates(boolean female, RandomGenerator random) {
    double[][] rates = new double[YEARS.size()][AGES.size()];
    double level = 0;
    double tilt = 0;
    for (int year = YEARS.first(); year <= YEARS.last(); year++) {
      level += (year < TREND_CHANGE_YEAR ? -0.009 : -0.018) + 0.009 * random.nextGaussian();
      tilt += 0.004 * random.nextGaussian();
      for (int age = 0; age <= AGES.last(); age++) {
        double odds = (female ? 1.4e-5 : 4.5e-5) * Math.exp((female ? 0.109 : 0.1) * age);
        double young = 0.03 * Math.exp(-2.0 * age) + (female ? 6e-4 : 1e-3);
        double change = level * (1.6 - 0.011 * age) + tilt * (age - 70) / 30;
        double pandemic = year == PANDEMIC_YEAR && age >= 30 ? 1.18 : 1;
        rates[year - YEARS.first()][age] =
            (young + odds / (1 + odds)) * Math.exp(change) * pandemic;
      }
    }
    return rates;
  }

  private static double cents(double value) {
    return Math.rint(value * 100) / 100;
  }
}
