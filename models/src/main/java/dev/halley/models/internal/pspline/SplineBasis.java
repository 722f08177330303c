package dev.halley.models.internal.pspline;

import dev.halley.models.internal.math.Matrices;

/** Cubic B-splines on the points 0 to n - 1, with a knot at the last and every 5 before it. */
final class SplineBasis {
  /** The number of splines that are not zero at a point. */
  static final int ORDER = 4;

  private static final int SPACING = 5;

  final int points;
  final int size;

  /** By point: the first spline that is not zero there. */
  final int[] first;

  /** By point: the values of that spline and the next three. */
  final double[][] values;

  SplineBasis(int points) {
    this.points = points;
    int segments = Math.max(1, (points + SPACING - 2) / SPACING);
    size = segments + ORDER - 1;
    first = new int[points];
    values = new double[points][];
    for (int point = 0; point < points; point++) {
      int position = segments * SPACING - (points - 1 - point);
      first[point] = Math.min(segments - 1, position / SPACING);
      double u = (position - first[point] * SPACING) / (double) SPACING;
      values[point] = new double[] {outer(1 - u), inner(u), inner(1 - u), outer(u)};
    }
  }

  private static double outer(double u) {
    return u * u * u / 6;
  }

  private static double inner(double u) {
    return 2.0 / 3 - u * u + u * u * u / 2;
  }

  /** The spline at a point, for the coefficients that start at {@code offset}. */
  double at(int point, double[] coefficients, int offset) {
    return Matrices.dot(ORDER, coefficients, offset + first[point], values[point]);
  }
}
