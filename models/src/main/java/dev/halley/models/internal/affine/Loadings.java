package dev.halley.models.internal.affine;

import dev.halley.models.internal.math.Matrices;
import java.util.Arrays;

/**
 * The average force of mortality over tau years as A + B . x, where tau B = b and tau A = a solve
 * db = (rho - K' b) dtau and da = -(b' V b) / 2 dtau.
 *
 * <p>With y = (b, 1) the first equation is dy = G y dtau. A year of age then multiplies y by exp(G)
 * and takes y' W y / 2 from a, W being the integral of exp(G's) V exp(Gs) over that year. Power
 * series give both, and do not cancel for small or equal deltas as the closed forms do.
 */
final class Loadings {
  /** A, by term. */
  final double[] intercept;

  /** B, by term and factor. */
  final double[] slopes;

  private final int n;
  private final int size;
  private final double[] weights;
  private final double[] generator;
  private final double[] step;
  private final double[] convexity;
  private final double[] stepTerm;
  private final double[] convexityTerm;
  private final double[] product;
  private final double[] y;

  Loadings(double[] weights, int terms) {
    this.weights = weights;
    n = weights.length;
    size = n + 1;
    intercept = new double[terms];
    slopes = new double[terms * n];
    generator = new double[size * size];
    step = new double[size * size];
    convexity = new double[size * size];
    stepTerm = new double[size * size];
    convexityTerm = new double[size * size];
    product = new double[size * size];
    y = new double[size];
  }

  /** For the drift K and the covariance V of the factors' shocks. */
  void solve(double[] drift, double[] covariance) {
    Arrays.fill(stepTerm, 0);
    Arrays.fill(convexityTerm, 0);
    double norm = 0;
    for (int i = 0; i < n; i++) {
      double rowSum = 0;
      for (int j = 0; j < n; j++) {
        generator[i * size + j] = -drift[j * n + i];
        convexityTerm[i * size + j] = covariance[i * n + j];
        rowSum += Math.abs(drift[j * n + i]);
      }
      generator[i * size + n] = weights[i];
      stepTerm[i * size + i] = 1;
      norm = Math.max(norm, rowSum);
    }
    stepTerm[size * size - 1] = 1;
    sumSeries(norm);

    Arrays.fill(y, 0);
    y[n] = 1;
    double a = 0;
    for (int term = 0; term < intercept.length; term++) {
      a -= Matrices.quadratic(size, convexity, y) / 2;
      Matrices.apply(size, step, y, product);
      intercept[term] = a / (term + 1);
      for (int i = 0; i < n; i++) {
        y[i] = product[i];
        slopes[term * n + i] = y[i] / (term + 1);
      }
    }
  }

  private void sumSeries(double norm) {
    System.arraycopy(stepTerm, 0, step, 0, step.length);
    System.arraycopy(convexityTerm, 0, convexity, 0, step.length);
    // Bounds a term against the sum. The first two powers of G bring in rho, however small K is.
    double bound = 1;
    for (int k = 1; bound > 1e-16 && k < 100; k++) {
      Matrices.multiply(size, stepTerm, generator, product);
      for (int i = 0; i < step.length; i++) {
        stepTerm[i] = product[i] / k;
        step[i] += stepTerm[i];
      }
      Matrices.multiply(size, convexityTerm, generator, product);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          convexityTerm[i * size + j] = (product[i * size + j] + product[j * size + i]) / k;
          convexity[i * size + j] += convexityTerm[i * size + j] / (k + 1);
        }
      }
      bound *= k > 2 ? 2 * norm / k : 1;
    }
  }

  /** The part of the rate at the term's own age that does not depend on the factors. */
  double rateIntercept(int term) {
    return (term + 1) * intercept[term] - (term == 0 ? 0 : term * intercept[term - 1]);
  }

  /** The loading of the rate at the term's own age on a factor. */
  double rateSlope(int term, int factor) {
    return (term + 1) * slopes[term * n + factor]
        - (term == 0 ? 0 : term * slopes[(term - 1) * n + factor]);
  }
}
