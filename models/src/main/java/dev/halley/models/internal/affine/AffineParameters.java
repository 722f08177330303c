package dev.halley.models.internal.affine;

import dev.halley.models.Fit;
import dev.halley.models.Quantity;
import java.util.List;

/** A Gaussian affine model's parameters. Mutable, so that a search allocates nothing. */
final class AffineParameters {
  /** The factors one step before the first year. */
  final double[] x0;

  final double[] delta;
  final double[] kappa;
  final double[] sigma;

  /** The noise at term tau has variance rc + r1 times the mean of exp(r2 i) over i up to tau. */
  double r1;

  double r2;
  double rc;

  AffineParameters(FactorStructure structure) {
    int factors = structure.weights().length;
    x0 = new double[factors];
    delta = new double[structure.deltaBounds().size()];
    kappa = new double[factors];
    sigma = new double[factors];
  }

  AffineParameters(Fit fit) {
    x0 = fit.parameter("x0");
    delta = fit.parameter("delta");
    kappa = fit.parameter("kappa");
    sigma = fit.parameter("sigma");
    r1 = fit.parameter("r1")[0];
    r2 = fit.parameter("r2")[0];
    rc = fit.parameter("rc")[0];
  }

  int count() {
    return x0.length + delta.length + kappa.length + sigma.length + 3;
  }

  List<Quantity> quantities() {
    return List.of(
        new Quantity("x0", "per year", x0),
        new Quantity("delta", "per year", delta),
        new Quantity("kappa", "per year", kappa),
        new Quantity("sigma", "per year^1.5", sigma),
        new Quantity("r1", "per year^2", r1),
        new Quantity("r2", "per year", r2),
        new Quantity("rc", "per year^2", rc));
  }
}
