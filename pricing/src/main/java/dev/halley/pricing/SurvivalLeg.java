package dev.halley.pricing;

import dev.halley.models.Forecast;
import dev.halley.models.internal.math.ConstantForce;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * All payments to the survivors of one cohort. Its survival is worked out once, for all positions.
 */
final class SurvivalLeg implements Leg {
  /**
   * Lives that are counted at one time.
   *
   * @param elapsed the part of the count year that had passed by then
   */
  record Cohort(String population, int birthYear, int countYear, double elapsed) {
    /** The year in which its last members reach the oldest age. */
    int lastYear() {
      return birthYear + Forecast.OLDEST_AGE;
    }
  }

  private final Cohort cohort;
  private final double[] discounts;

  /** By position, then by year from the count year: what is paid if all survive. */
  private final Map<Integer, double[]> amounts = new TreeMap<>();

  SurvivalLeg(Cohort cohort, Timeline timeline) {
    this.cohort = cohort;
    discounts =
        IntStream.rangeClosed(cohort.countYear, cohort.lastYear())
            .mapToDouble(timeline::discount)
            .toArray();
  }

  /** A payment on 1 January of the year, in proportion to the share then alive. */
  void add(int position, int year, double amount) {
    amounts
            .computeIfAbsent(position, unused -> new double[discounts.length])[
            year - cohort.countYear] +=
        amount;
  }

  @Override
  public String population() {
    return cohort.population;
  }

  @Override
  public int lastYear() {
    return cohort.lastYear() - 1;
  }

  @Override
  public long cost() {
    return discounts.length * (1L + amounts.size() / 4);
  }

  @Override
  public void pay(Rates rates, int paths, Ledger ledger) {
    double[] alive = new double[paths];
    double[] force = new double[paths];
    double[] lived = new double[paths];
    Arrays.fill(alive, 1);
    for (int year = cohort.countYear; year <= cohort.lastYear(); year++) {
      int step = year - cohort.countYear;
      if (step > 0) {
        rates.write(year - 1 - cohort.birthYear, year - 1, force);
        for (int path = 0; step == 1 && path < paths; path++) {
          force[path] *= 1 - cohort.elapsed;
        }
        ConstantForce.lived(force, lived);
        survive(alive, force, lived);
      }
      double sum = sum(alive);
      for (Map.Entry<Integer, double[]> owed : amounts.entrySet()) {
        double amount = owed.getValue()[step];
        if (amount != 0) {
          ledger.of(owed.getKey()).pay(year, amount, discounts[step], alive, sum);
        }
      }
    }
  }

  private static void survive(double[] alive, double[] force, double[] lived) {
    for (int path = 0; path < alive.length; path++) {
      alive[path] *= 1 - force[path] * lived[path];
    }
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
