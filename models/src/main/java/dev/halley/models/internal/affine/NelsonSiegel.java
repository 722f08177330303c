package dev.halley.models.internal.affine;

import dev.halley.models.Basis;
import dev.halley.models.ModelInfo;
import dev.halley.models.Range;
import dev.halley.models.internal.math.Box;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Level, slope and curvature, with one rate of growth by age. */
final class NelsonSiegel implements FactorStructure {
  @Override
  public ModelInfo info() {
    return new ModelInfo(
        "afns",
        "Arbitrage-free Nelson-Siegel with three independent factors",
        new Range(50, 99),
        10,
        Set.of(Basis.PERIOD),
        Set.of(),
        Map.of(AffineProjection.OPTION, AffineProjection.HELP));
  }

  @Override
  public double[] weights() {
    return new double[] {1, 1, 0};
  }

  @Override
  public List<Box.Interval> deltaBounds() {
    return List.of(new Box.Interval("delta", -0.25, -0.005));
  }

  @Override
  public List<Box.Interval> deltaStarts() {
    return List.of(new Box.Interval("delta", -0.13, -0.04));
  }

  @Override
  public void drift(double[] delta, double[] into) {
    into[4] = delta[0];
    into[5] = -delta[0];
    into[8] = delta[0];
  }
}
