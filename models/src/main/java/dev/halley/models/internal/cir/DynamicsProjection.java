package dev.halley.models.internal.cir;

import dev.halley.models.Fit;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.math.SquareRootPaths;

/** Period tables whose factors follow the filter's own transition, simulated exactly. */
final class DynamicsProjection implements Projection {
  private final Fit fit;
  private final CirFactors factors;
  private final double[] jumpOff;

  DynamicsProjection(Fit fit) {
    this.fit = fit;
    factors = new CirFactors(fit);
    jumpOff = JumpOffRatios.of(fit);
  }

  @Override
  public Range ages() {
    return fit.ages();
  }

  @Override
  public Range fittedYears() {
    return fit.years();
  }

  @Override
  public double rate(int population, int age, int year) {
    int term = age - ages().first();
    return factors.rate(year, term) * (year > factors.lastYear ? jumpOff[term] : 1);
  }

  @Override
  public Scenarios scenarios(long seed, int block, int paths, int lastYear) {
    return along(factors.paths(seed, block, paths));
  }

  private Scenarios along(SquareRootPaths drawn) {
    return new Scenarios() {
      @Override
      public int paths() {
        return drawn.count();
      }

      @Override
      public void rates(int population, int age, int year, double[] into) {
        int term = age - ages().first();
        factors.loadings.rates(term, drawn.in(year), jumpOff[term], into);
      }

      @Override
      public Scenarios forecastAt(int year) {
        return along(drawn.expectedAfter(year));
      }
    };
  }
}
