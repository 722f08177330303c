package dev.halley.models.internal.math;

/** The exponential of every path at once. */
public final class Exponentials {
  private Exponentials() {}

  /**
   * Replaces each x by scale exp(x), as the 32nd power of a series in x / 32. That compiles to
   * vector instructions, is never negative, and is right to 1e-12 for x from -3 to 3.
   */
  public static void scaled(double scale, double[] values, int count) {
    for (int path = 0; path < count; path++) {
      double x = values[path] * (1 / 32.0);
      double tail = 1 / 120.0 + x * (1 / 720.0 + x * (1 / 5040.0 + x * (1 / 40320.0)));
      values[path] = 1 + x * (1 + x * (1 / 2.0 + x * (1 / 6.0 + x * (1 / 24.0 + x * tail))));
    }
    for (int path = 0; path < count; path++) {
      double power = values[path] * values[path];
      power *= power;
      power *= power;
      power *= power;
      values[path] = scale * power * power;
    }
  }
}
