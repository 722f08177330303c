package dev.halley.models.internal.affine;

import dev.halley.models.ModelInfo;
import dev.halley.models.internal.math.Box;
import java.util.List;

/**
 * What tells one Gaussian affine model from another: the force of mortality is rho . X, and along a
 * life dX = -K X dt + Sigma dW.
 */
interface FactorStructure {
  ModelInfo info();

  /** rho, with one entry for each factor. */
  double[] weights();

  /** The bounds of the parameters of K. */
  List<Box.Interval> deltaBounds();

  /** Where a cold search draws those parameters. */
  List<Box.Interval> deltaStarts();

  /** Writes the entries of K that can differ from zero, row by row. */
  void drift(double[] delta, double[] into);
}
