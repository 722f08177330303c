package dev.halley.models.internal.trend;

import dev.halley.models.Range;
import dev.halley.models.internal.math.Matrices;
import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/**
 * Whittaker-Henderson graduation of log rates, with a Poisson likelihood so that zero deaths count.
 */
final class Graduation {
  private static final int MAX_ITERATIONS = 40;
  private static final double TOLERANCE = 1e-7;

  private Graduation() {}

  /** An age with no exposure is interpolated. */
  static double[] logRates(Range ages, double[] deaths, double[] exposure) {
    int n = ages.size();
    double overall = Arrays.stream(deaths).sum() / Arrays.stream(exposure).sum();
    double[] logRates = new double[n];
    Arrays.setAll(logRates, i -> Math.log((deaths[i] + 0.5) / (exposure[i] + 0.5 / overall)));
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] step = newtonStep(ages, deaths, exposure, logRates);
      double size = Arrays.stream(step).map(Math::abs).max().orElseThrow();
      Matrices.addScaled(1 / Math.max(1, size), step, logRates);
      if (size < TOLERANCE) {
        break;
      }
    }
    return logRates;
  }

  private static double[] newtonStep(
      Range ages, double[] deaths, double[] exposure, double[] logRates) {
    int n = ages.size();
    double[][] hessian = new double[n][n];
    double[] gradient = new double[n];
    for (int i = 0; i < n; i++) {
      double expected = exposure[i] * Math.exp(logRates[i]);
      gradient[i] = deaths[i] - expected;
      hessian[i][i] = expected + 1e-6;
    }
    double[] difference = {1, -2, 1};
    for (int i = 0; i + 2 < n; i++) {
      double penalty = Math.pow(curvature(ages.first() + i + 1), -2);
      double bend = logRates[i] - 2 * logRates[i + 1] + logRates[i + 2];
      for (int a = 0; a < 3; a++) {
        gradient[i + a] -= penalty * difference[a] * bend;
        for (int b = 0; b < 3; b++) {
          hessian[i + a][i + b] += penalty * difference[a] * difference[b];
        }
      }
    }
    return new CholeskyDecomposition(new Array2DRowRealMatrix(hessian, false))
        .getSolver()
        .solve(new ArrayRealVector(gradient, false))
        .toArray();
  }

  /**
   * The usual size of a second difference of log rates: large in infancy and around the accident
   * hump.
   */
  private static double curvature(int age) {
    if (age < 3) {
      return 2;
    }
    return age < 23 ? 0.08 : 0.005;
  }
}
