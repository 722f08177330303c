package dev.halley.models.internal.affine;

import dev.halley.models.internal.math.GaussianFactors;

/** How factors and rates go on after the data. Rates are by term, before any jump-off ratio. */
interface Outlook {
  GaussianFactors factors();

  /** The rate's quantile at a standard normal score; 0 gives the central forecast. */
  double rate(int term, int year, double normalScore);

  /** Writes each path's rate times {@code ratio}. The factors are by factor and path. */
  void rates(int term, int year, double[][] factors, double ratio, double[] into);
}
