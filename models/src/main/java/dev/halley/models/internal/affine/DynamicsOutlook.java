package dev.halley.models.internal.affine;

import dev.halley.models.Fit;
import dev.halley.models.internal.math.GaussianFactors;
import java.util.Arrays;

/** The factors follow the transition of the filter, and rates are affine in them. */
final class DynamicsOutlook implements Outlook {
  private final RateLoadings loadings;
  private final GaussianFactors factors;

  DynamicsOutlook(Fit fit, AffineSystem system, RateLoadings loadings) {
    this.loadings = loadings;
    double[] filtered = fit.state(GaussianAffineModel.FACTORS);
    factors =
        new GaussianFactors(
            fit.years().last(),
            Arrays.copyOfRange(filtered, filtered.length - system.factors, filtered.length),
            fit.state(GaussianAffineModel.COVARIANCE),
            system.transition,
            system.shockCovariance);
  }

  @Override
  public GaussianFactors factors() {
    return factors;
  }

  @Override
  public double rate(int term, int year, double normalScore) {
    double shift =
        normalScore
            * loadings.standardDeviation(term, factors.covariance(year), factors.mean(year).length);
    return loadings.rate(term, factors.mean(year), 0, shift);
  }

  @Override
  public void rates(int term, int year, double[][] factors, double ratio, double[] into) {
    loadings.rates(term, factors, ratio, into);
  }
}
