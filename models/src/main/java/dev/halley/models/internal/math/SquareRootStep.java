package dev.halley.models.internal.math;

/**
 * The exact law of dX = (inflow - reversion X) dt + sigma sqrt(X) dW over one step: {@code scale}
 * times a non-central chi-squared with inflow / scale degrees of freedom (the step's inflow) and a
 * non-centrality of decay X / scale.
 *
 * @param inflow the mean at the end of a step that starts from zero
 */
public record SquareRootStep(double decay, double inflow, double scale) {
  /** The reversion may have either sign. The inflow is the reversion times the long-run mean. */
  public static SquareRootStep of(double reversion, double inflow, double sigma, double years) {
    double x = reversion * years;
    double span = x == 0 ? years : -Math.expm1(-x) / reversion;
    return new SquareRootStep(Math.exp(-x), inflow * span, sigma * sigma * span / 4);
  }

  public double degreesOfFreedom() {
    return inflow / scale;
  }

  public double mean(double from) {
    return inflow + decay * from;
  }

  public double variance(double from) {
    return 2 * scale * (inflow + 2 * decay * from);
  }

  /** E exp(-u X') = exp(-laplaceIntercept(u) - laplaceSlope(u) X). */
  public double laplaceSlope(double u) {
    return decay * u / (1 + 2 * scale * u);
  }

  public double laplaceIntercept(double u) {
    return degreesOfFreedom() / 2 * Math.log1p(2 * scale * u);
  }
}
