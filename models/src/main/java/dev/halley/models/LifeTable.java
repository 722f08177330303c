package dev.halley.models;

import dev.halley.models.internal.math.ConstantForce;
import java.util.function.IntToDoubleFunction;

/**
 * A period or cohort life table up to age 120. The force of mortality is constant within each year
 * of age, and all who reach 120 die in that year. Immutable.
 */
public final class LifeTable {
  private final Range ages;
  private final double[] rates;
  private final double[] survivors;
  private final double[] expectancies;

  private LifeTable(Range ages, double[] rates) {
    this.ages = ages;
    this.rates = rates;
    survivors = new double[rates.length];
    expectancies = new double[rates.length];
    survivors[0] = 1;
    for (int i = 1; i < rates.length; i++) {
      survivors[i] = survivors[i - 1] * Math.exp(-rates[i - 1]);
    }
    double later = 0;
    for (int i = rates.length - 1; i >= 0; i--) {
      double lived = ConstantForce.lived(rates[i]);
      later = lived + (1 - rates[i] * lived) * later;
      expectancies[i] = later;
    }
  }

  /** From the central death rate at each age from {@code firstAge} to 120. */
  public static LifeTable of(int firstAge, IntToDoubleFunction rates) {
    if (firstAge < 0 || firstAge > Forecast.OLDEST_AGE) {
      throw new ModelException("a life table starts at an age from 0 to 120, not " + firstAge);
    }
    Range ages = new Range(firstAge, Forecast.OLDEST_AGE);
    double[] values = ages.stream().mapToDouble(rates).toArray();
    for (int i = 0; i < values.length; i++) {
      if (!(values[i] >= 0 && Double.isFinite(values[i]))) {
        throw new ModelException(
            "the rate at age "
                + (firstAge + i)
                + " is "
                + values[i]
                + "; it must be finite and not negative");
      }
    }
    return new LifeTable(ages, values);
  }

  public Range ages() {
    return ages;
  }

  /** The central death rate, mx. */
  public double rate(int age) {
    return rates[index(age)];
  }

  /** The probability of dying within the year, qx. */
  public double deathProbability(int age) {
    return age == ages.last() ? 1 : ConstantForce.deathProbability(rate(age));
  }

  /** The share of those at the table's first age who reach this one, lx. */
  public double survival(int age) {
    return survivors[index(age)];
  }

  /** The complete expectation of life in years, ex. */
  public double lifeExpectancy(int age) {
    return expectancies[index(age)];
  }

  private int index(int age) {
    if (!ages.contains(age)) {
      throw new ModelException("age " + age + " is outside the table, which has ages " + ages);
    }
    return age - ages.first();
  }
}
