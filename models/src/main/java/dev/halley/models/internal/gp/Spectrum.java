package dev.halley.models.internal.gp;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The eigenvalues of one factor of the Kronecker product, largest first, and their vectors. */
final class Spectrum {
  /** The lower triangle of a positive semi-definite matrix. */
  @FunctionalInterface
  interface Entries {
    double at(int row, int column);
  }

  final double[] values;
  final double[][] vectors;

  Spectrum(int size, Entries entries) {
    // The identity is added because the QL iteration can stall on eigenvalues that are all but 0.
    double[][] shifted = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        shifted[i][j] = entries.at(i, j) + (i == j ? 1 : 0);
        shifted[j][i] = shifted[i][j];
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(shifted, false));
    values = Arrays.stream(eigen.getRealEigenvalues()).map(v -> Math.max(0, v - 1)).toArray();
    vectors = new double[size][];
    for (int i = 0; i < size; i++) {
      // A fixed sign lets successive fits turn the same draws into like paths.
      double sign = Math.copySign(1, eigen.getEigenvector(i).getEntry(0));
      vectors[i] = eigen.getEigenvector(i).mapMultiply(sign).toArray();
    }
  }

  int countAbove(double threshold) {
    return (int) Arrays.stream(values).filter(value -> value > threshold).count();
  }
}
