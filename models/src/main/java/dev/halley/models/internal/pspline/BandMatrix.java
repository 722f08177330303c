package dev.halley.models.internal.pspline;

import java.util.Arrays;

/** A symmetric matrix that is zero beyond some distance from its diagonal. */
final class BandMatrix {
  private static final double RANK_TOLERANCE = 1e-14;

  private final int n;
  private final int width;

  /** Row i holds the entries (i, i) to (i, i + width). */
  private final double[][] rows;

  BandMatrix(int n, int width) {
    this.n = n;
    this.width = width;
    rows = new double[n][width + 1];
  }

  BandMatrix copy() {
    BandMatrix copy = new BandMatrix(n, width);
    Arrays.setAll(copy.rows, i -> rows[i].clone());
    return copy;
  }

  /** An entry below the diagonal is its mirror image's, and is passed over. */
  void add(int i, int j, double value) {
    if (j >= i) {
      rows[i][j - i] += value;
    }
  }

  /**
   * Replaces the matrix by its factors U' D U, with D on the diagonal and the unit triangle U
   * above.
   *
   * @return whether it was positive definite
   */
  boolean factorise() {
    double[] diagonal = Arrays.stream(rows).mapToDouble(row -> row[0]).toArray();
    for (int i = 0; i < n; i++) {
      double[] row = rows[i];
      if (!(row[0] > RANK_TOLERANCE * diagonal[i])) {
        return false;
      }
      int reach = reach(i);
      for (int j = 1; j <= reach; j++) {
        double multiple = row[j] / row[0];
        double[] later = rows[i + j];
        for (int k = j; k <= reach; k++) {
          later[k - j] -= multiple * row[k];
        }
        row[j] = multiple;
      }
    }
    return true;
  }

  /** Once factorised, replaces a right-hand side by its solution. */
  void solve(double[] x) {
    for (int i = 0; i < n; i++) {
      for (int j = 1; j <= reach(i); j++) {
        x[i + j] -= rows[i][j] * x[i];
      }
    }
    for (int i = n - 1; i >= 0; i--) {
      x[i] /= rows[i][0];
      for (int j = 1; j <= reach(i); j++) {
        x[i] -= rows[i][j] * x[i + j];
      }
    }
  }

  /**
   * Once factorised, the trace of the inverse times another matrix of the same band. That needs the
   * inverse Z within the band only, which Z = D^-1 U'^-1 + (I - U) Z gives from the last row up.
   */
  double traceOfInverseTimes(BandMatrix other) {
    double[][] inverse = new double[n][width + 1];
    double trace = 0;
    for (int i = n - 1; i >= 0; i--) {
      double[] row = inverse[i];
      row[0] = 1 / rows[i][0];
      for (int j = 1; j <= reach(i); j++) {
        for (int k = 1; k <= reach(i); k++) {
          row[j] -= rows[i][k] * inverse[i + Math.min(j, k)][Math.abs(j - k)];
        }
        row[0] -= rows[i][j] * row[j];
        trace += 2 * row[j] * other.rows[i][j];
      }
      trace += row[0] * other.rows[i][0];
    }
    return trace;
  }

  private int reach(int i) {
    return Math.min(width, n - 1 - i);
  }
}
