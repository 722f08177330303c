package dev.halley.models.internal.affine;

import dev.halley.models.Fit;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.FactorScenarios;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.Options;
import dev.halley.models.internal.math.GaussianFactors;
import java.util.OptionalDouble;

/** Period tables from the filtered factors, and from the outlook that the settings choose. */
public final class AffineProjection implements Projection {
  public static final String OPTION = "projection";
  public static final String HELP =
      " 'random-walk' (the default) continues the past changes of the fitted log rates; 'dynamics'"
          + " runs kappa and sigma forward";

  private final Range ages;
  private final Range years;
  private final int n;
  private final double[] filtered;
  private final double[] jumpOff;
  private final RateLoadings loadings;
  private final Outlook outlook;

  private AffineProjection(Fit fit, int n, RateLoadings loadings, Outlook outlook) {
    this.n = n;
    this.loadings = loadings;
    this.outlook = outlook;
    ages = fit.ages();
    years = fit.years();
    filtered = fit.state(GaussianAffineModel.FACTORS);
    jumpOff = JumpOffRatios.of(fit);
  }

  static Projection of(FactorStructure structure, Fit fit) {
    AffineSystem system = new AffineSystem(structure, fit.ages().size());
    system.set(new AffineParameters(fit));
    RateLoadings loadings = new RateLoadings(system);
    return followsDynamics(fit.settings())
        ? new AffineProjection(
            fit, system.factors, loadings, new DynamicsOutlook(fit, system, loadings))
        : randomWalk(fit, system.factors, loadings);
  }

  /** For any fit whose state has each year's {@code factors} and {@code weights}. */
  public static Projection randomWalk(Fit fit, int n, RateLoadings loadings) {
    return new AffineProjection(fit, n, loadings, new RandomWalkOutlook(fit, n, loadings));
  }

  /** Refuses a value of the option that is neither choice. */
  public static boolean followsDynamics(ModelSettings settings) {
    return Options.choice(settings, OPTION, "random-walk", "dynamics").equals("dynamics");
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
        : jumpOff[term] * outlook.rate(term, year, 0);
  }

  @Override
  public OptionalDouble quantile(int population, int age, int year, double normalScore) {
    int term = age - ages.first();
    return OptionalDouble.of(jumpOff[term] * outlook.rate(term, year, normalScore));
  }

  @Override
  public Scenarios scenarios(long seed, int block, int paths, int lastYear) {
    return new FactorScenarios(outlook.factors().paths(seed, block, paths), this::rates);
  }

  private void rates(GaussianFactors.Paths factors, int age, int year, double[] into) {
    int term = age - ages.first();
    outlook.rates(term, year, factors.in(year), jumpOff[term], into);
  }
}
