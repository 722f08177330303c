package dev.halley.models.internal.affine;

import dev.halley.models.Basis;
import dev.halley.models.Diagnostics;
import dev.halley.models.ErrorScale;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Innovation;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Quantity;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.DataChecks;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.Options;
import dev.halley.models.internal.cohort.GaussianCohortProjection;
import dev.halley.models.internal.cohort.LevelInnovation;
import dev.halley.models.internal.math.GlobalSearch;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The affine models with Gaussian factors. Each year's table, or each cohort, is one filter step.
 */
public final class GaussianAffineModel implements Model {
  /** The filtered factors, by column and factor. */
  static final String FACTORS = "factors";

  /** Of the last year's factors, or of every cohort's. */
  static final String COVARIANCE = "covariance";

  /** The weight of each column, which is 0 if it had no cells. */
  static final String WEIGHTS = "weights";

  private static final String FACTOR_COUNT = "factors";

  private final boolean nelsonSiegel;
  private final boolean dependent;
  private final ModelInfo info;

  private GaussianAffineModel(boolean nelsonSiegel, boolean dependent) {
    this.nelsonSiegel = nelsonSiegel;
    this.dependent = dependent;
    info =
        new ModelInfo(
            (nelsonSiegel ? "afns" : "blackburn-sherris") + (dependent ? "-dependent" : ""),
            (nelsonSiegel ? "Arbitrage-free Nelson-Siegel" : "Blackburn and Sherris's affine model")
                + (dependent ? " with dependent factors" : " with independent factors"),
            new Range(50, 99),
            10,
            Set.of(Basis.PERIOD, Basis.COHORT),
            Set.of(),
            Map.of(
                AffineProjection.OPTION,
                AffineProjection.HELP,
                GlobalSearch.OPTION,
                GlobalSearch.HELP,
                FACTOR_COUNT,
                "the number of factors: "
                    + (nelsonSiegel ? "2, 3 or 5" : "1 to 5")
                    + "; 3 by default"));
  }

  public static GaussianAffineModel nelsonSiegel(boolean dependent) {
    return new GaussianAffineModel(true, dependent);
  }

  public static GaussianAffineModel blackburnSherris(boolean dependent) {
    return new GaussianAffineModel(false, dependent);
  }

  FactorStructure structure(ModelSettings settings) {
    return nelsonSiegel
        ? new NelsonSiegel(
            Integer.parseInt(Options.choice(settings, FACTOR_COUNT, "3", "2", "5")), dependent)
        : new BlackburnSherris(Options.integer(settings, FACTOR_COUNT, 3, 1, 5), dependent);
  }

  @Override
  public ModelInfo info() {
    return info;
  }

  @Override
  public ErrorScale errorScale() {
    return ErrorScale.AVERAGE_FORCE;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings given) {
    ModelSettings settings = given.suitedTo(info, data);
    Grid grid = only(data);
    return filter(grid, grid.ages(), settings, search(grid, grid.ages(), settings).cold(settings));
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    Grid grid = only(data);
    AffineSearch search = search(grid, grid.ages(), previous.settings());
    return filter(
        grid, grid.ages(), previous.settings(), search.warm(new AffineParameters(previous)));
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    AffineSearch.Result kept = kept(fit);
    search(only(data), fit.ages(), fit.settings()).reanchor(kept.parameters());
    return filter(only(data), fit.ages(), fit.settings(), kept);
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    Grid grid = DataChecks.replayable(fit, only(data));
    return filter(grid, fit.ages(), fit.settings(), kept(fit));
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    Grid grid = only(data);
    int year = DataChecks.nextYear(fit, grid);
    Range years = new Range(fit.years().first(), year);
    AffineRun run = run(kept(fit), fit.ages(), fit.settings());
    if (fit.settings().basis() == Basis.COHORT) {
      // The year adds a cell to every living cohort. The complete ones before them cost
      // microseconds.
      run.takeIn(grid, years);
      return new Step(
          run.toFit(grid, years), LevelInnovation.of(project(fit), fit.settings(), grid, year));
    }
    run.resume(fit);
    Innovation innovation = run.takeInAndScore(grid, year);
    return new Step(run.toFit(grid, years), innovation);
  }

  @Override
  public Projection project(Fit fit) {
    FactorStructure structure = structure(fit.settings());
    if (fit.settings().basis() == Basis.PERIOD) {
      return AffineProjection.of(structure, fit);
    }
    AffineSystem system = new AffineSystem(structure, fit.ages().size());
    system.set(new AffineParameters(fit));
    AffineCohorts law =
        new AffineCohorts(
            system,
            fit.state(FACTORS),
            fit.state(COVARIANCE),
            fit.years().last() - fit.ages().first(),
            AffineProjection.followsDynamics(fit.settings()));
    return new GaussianCohortProjection(fit.ages(), fit.years(), law, JumpOffRatios.of(fit));
  }

  @Override
  public List<Quantity> analysis(Fit fit, List<Grid> data) {
    ModelSettings settings = fit.settings();
    AverageForces forces = new AverageForces(only(data), fit.ages(), fit.years(), settings);
    return new AffineAnalysis(structure(settings), new AffineParameters(fit), forces)
        .quantities(settings.basis());
  }

  private AffineRun run(AffineSearch.Result found, Range ages, ModelSettings settings) {
    return new AffineRun(info.name(), structure(settings), found, ages, settings);
  }

  private Fit filter(Grid grid, Range ages, ModelSettings settings, AffineSearch.Result found) {
    AffineRun run = run(found, ages, settings);
    run.takeIn(grid, grid.years());
    return run.toFit(grid, grid.years());
  }

  private static AffineSearch.Result kept(Fit fit) {
    Diagnostics diagnostics = fit.diagnostics();
    return new AffineSearch.Result(
        new AffineParameters(fit),
        diagnostics.converged(),
        diagnostics.evaluations(),
        diagnostics.notes());
  }

  private AffineSearch search(Grid grid, Range ages, ModelSettings settings) {
    // A bad option should fail before the search, not at the first projection.
    AffineProjection.followsDynamics(settings);
    AverageForces forces = AverageForces.enoughFor(info(), grid, ages, settings);
    return new AffineSearch(info.name(), structure(settings), forces);
  }

  private Grid only(List<Grid> data) {
    return DataChecks.single(info(), data);
  }
}
