package dev.halley.models.internal.math;

/** One year of life under a constant force of mortality m. */
public final class ConstantForce {
  private ConstantForce() {}

  /** q = 1 - exp(-m). */
  public static double deathProbability(double rate) {
    return -Math.expm1(-rate);
  }

  /** The expected part of the year that is lived, q / m. Survival is 1 - m times this. */
  public static double lived(double rate) {
    return rate == 0 ? 1 : deathProbability(rate) / rate;
  }

  /**
   * {@link #lived(double)} for each path, to 1e-13. The series compiles to vector instructions,
   * which the exponential does not.
   */
  public static void lived(double[] rates, double[] into) {
    for (int path = 0; path < rates.length; path++) {
      double m = rates[path];
      double tail = 1 / 87178291200.0 - m * (1 / 1307674368000.0);
      tail = 1 / 39916800.0 - m * (1 / 479001600.0 - m * (1 / 6227020800.0 - m * tail));
      into[path] = 1 / 40320.0 - m * (1 / 362880.0 - m * (1 / 3628800.0 - m * tail));
    }
    // A single longer loop is above the size that the compiler will vectorise.
    for (int path = 0; path < rates.length; path++) {
      double m = rates[path];
      double tail = 1 / 120.0 - m * (1 / 720.0 - m * (1 / 5040.0 - m * into[path]));
      into[path] = 1 - m * (1 / 2.0 - m * (1 / 6.0 - m * (1 / 24.0 - m * tail)));
    }
    for (int path = 0; path < rates.length; path++) {
      if (rates[path] > 1) {
        into[path] = lived(rates[path]);
      }
    }
  }
}
