package dev.halley.models.internal.affine;

import dev.halley.models.Fit;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.math.GaussianFactors;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Period tables from the filtered factors, and from their Gaussian future. */
final class AffineProjection implements Projection {
  private final Range ages;
  private final Range years;
  private final int n;
  private final double[] filtered;
  private final double[] jumpOff;
  private final RateLoadings loadings;
  private final GaussianFactors future;

  AffineProjection(FactorStructure structure, Fit fit) {
    ages = fit.ages();
    years = fit.years();
    AffineSystem system = new AffineSystem(structure, ages.size());
    system.set(new AffineParameters(fit));
    n = system.factors;
    filtered = fit.state(GaussianAffineModel.FACTORS);
    jumpOff = JumpOffRatios.of(fit);
    loadings = new RateLoadings(system);
    future =
        new GaussianFactors(
            years.last(),
            Arrays.copyOfRange(filtered, filtered.length - n, filtered.length),
            fit.state(GaussianAffineModel.COVARIANCE),
            system.transition,
            system.shockCovariance);
  }

  @Override
  public Range ages() {
    return ages;
  }

  @Override
  public Range fittedYears() {
    return years;
  }

  @Override
  public double rate(int population, int age, int year) {
    int term = age - ages.first();
    return year <= years.last()
        ? loadings.rate(term, filtered, (year - years.first()) * n, 0)
        : jumpOff[term] * loadings.rate(term, future.mean(year), 0, 0);
  }

  @Override
  public OptionalDouble quantile(int population, int age, int year, double normalScore) {
    int term = age - ages.first();
    double shift = normalScore * loadings.standardDeviation(term, future.covariance(year));
    return OptionalDouble.of(jumpOff[term] * loadings.rate(term, future.mean(year), 0, shift));
  }

  @Override
  public Scenarios scenarios(long seed, int block, int paths, int lastYear) {
    return new Block(future.paths(seed, block, paths));
  }

  private final class Block implements Scenarios {
    private final GaussianFactors.Paths factors;

    Block(GaussianFactors.Paths factors) {
      this.factors = factors;
    }

    @Override
    public int paths() {
      return factors.count();
    }

    @Override
    public void rates(int population, int age, int year, double[] into) {
      int term = age - ages.first();
      loadings.rates(term, factors.in(year), jumpOff[term], into);
    }

    @Override
    public Scenarios forecastAt(int year) {
      return new Block(factors.expectedAfter(year));
    }
  }
}
