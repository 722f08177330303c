package dev.halley.models.internal.math;

import java.util.function.DoubleUnaryOperator;

/**
 * Survival under a square-root factor. With dX = (inflow - reversion X) dt + sigma sqrt(X) dW and
 * an intensity g(t) X, survival over a term is exp(-slope X(0) - inflow area). The slope b solves
 * b' = g - reversion b - sigma^2 b^2 / 2 from the end of the term back to its start, and the area
 * is its integral. The reversion may have either sign.
 */
public final class Riccati {
  private static final int STEPS_PER_YEAR = 8;

  /** The share of the first year's slope that may be left out, just after birth. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Both are positive: they are minus the beta, and minus the alpha per unit of inflow. */
  public record Solution(double slope, double area) {}

  private Riccati() {}

  /**
   * For a g that varies, by classical Runge-Kutta: right to 1e-8 where g and the factor grow by up
   * to 20% a year.
   *
   * @param ageFunction g, by age
   */
  public static Solution solve(
      double reversion, double sigma, DoubleUnaryOperator ageFunction, double age, double term) {
    int steps = (int) Math.ceil(term * STEPS_PER_YEAR);
    return extend(new Solution(0, 0), reversion, sigma, ageFunction, age, term, steps);
  }

  /**
   * As {@link #solve} for the first year of life, where g may fall like a power of the age. The
   * steps shrink toward birth, which gives about five digits for such a g.
   */
  public static Solution solveFirstYear(
      double reversion, double sigma, DoubleUnaryOperator ageFunction) {
    Solution solution = new Solution(0, 0);
    double age = 1;
    do {
      age /= 2;
      solution = extend(solution, reversion, sigma, ageFunction, age, age, STEPS_PER_YEAR / 2);
    } while (age * ageFunction.applyAsDouble(age) > NEGLIGIBLE * solution.slope);
    return solution;
  }

  /** Carries a solution at {@code age + term} back to {@code age}. */
  private static Solution extend(
      Solution end,
      double reversion,
      double sigma,
      DoubleUnaryOperator ageFunction,
      double age,
      double term,
      int steps) {
    double h = term / steps;
    double half = sigma * sigma / 2;
    double b = end.slope;
    double area = end.area;
    double later = ageFunction.applyAsDouble(age + term);
    for (int left = steps - 1; left >= 0; left--) {
      double middle = ageFunction.applyAsDouble(age + (left + 0.5) * h);
      double earlier = ageFunction.applyAsDouble(age + left * h);
      double k1 = later - b * (reversion + half * b);
      double b2 = b + h / 2 * k1;
      double k2 = middle - b2 * (reversion + half * b2);
      double b3 = b + h / 2 * k2;
      double k3 = middle - b3 * (reversion + half * b3);
      double b4 = b + h * k3;
      double k4 = earlier - b4 * (reversion + half * b4);
      area += h / 6 * (b + 2 * (b2 + b3) + b4);
      b += h / 6 * (k1 + 2 * (k2 + k3) + k4);
      later = earlier;
    }
    return new Solution(b, area);
  }

  /**
   * For g = 1 and a positive sigma, exactly, at the terms 1, 2 and so on. Allocates nothing.
   *
   * <p>With p - m = reversion, p m = sigma^2 / 2 and E(x) = exp(x) - 1 - x, the area is log(w) / (p
   * m) for w = 1 + (p E(m t) + m E(-p t)) / (p + m). Unlike the textbook form this adds only
   * positive terms, so it holds its digits when sigma or the reversion is near zero.
   */
  public static void solveLevel(double reversion, double sigma, double[] slopes, double[] areas) {
    double half = sigma * sigma / 2;
    double sum = Math.sqrt(reversion * reversion + 4 * half);
    double larger = (sum + Math.abs(reversion)) / 2;
    double p = reversion >= 0 ? larger : half / larger;
    double m = reversion >= 0 ? half / larger : larger;
    double riseStep = Math.expm1(m);
    double fallStep = Math.expm1(-p);
    double riseCurveStep = curve(m);
    double fallCurveStep = curve(-p);
    double rise = 0;
    double fall = 0;
    double riseCurve = 0;
    double fallCurve = 0;
    for (int term = 0; term < slopes.length; term++) {
      riseCurve += riseCurveStep + rise * riseStep;
      fallCurve += fallCurveStep + fall * fallStep;
      rise += riseStep * (1 + rise);
      fall += fallStep * (1 + fall);
      double excess = (p * riseCurve + m * fallCurve) / sum;
      slopes[term] = (rise - fall) / (sum * (1 + excess));
      areas[term] = Math.log1p(excess) / half;
    }
  }

  private static double curve(double x) {
    return Math.abs(x) < 1e-2
        ? x * x * (1 / 2.0 + x * (1 / 6.0 + x * (1 / 24.0 + x * (1 / 120.0 + x / 720))))
        : Math.expm1(x) - x;
  }
}
