package dev.halley.models.internal.cir;

import dev.halley.models.Basis;
import dev.halley.models.ErrorScale;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Quantity;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.DataChecks;
import dev.halley.models.internal.Options;
import dev.halley.models.internal.affine.AffineProjection;
import dev.halley.models.internal.affine.AverageForces;
import dev.halley.models.internal.affine.FilteredColumns;
import dev.halley.models.internal.cohort.LevelInnovation;
import dev.halley.models.internal.math.GlobalSearch;
import dev.halley.models.internal.math.SquareRootFilter;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The affine model with independent Cox-Ingersoll-Ross factors, on period tables or cohorts. */
public final class CirModel implements Model {
  static final String NAME = "cir";
  private static final String FACTORS = "factors";
  private static final int MAX_FACTORS = 8;

  private static final ModelInfo INFO =
      new ModelInfo(
          NAME,
          "affine, with square-root factors that keep rates positive",
          new Range(50, 99),
          10,
          Set.of(Basis.PERIOD, Basis.COHORT),
          Set.of(),
          Map.of(
              FACTORS,
              "the number of factors, from 1 to " + MAX_FACTORS + "; 3 by default",
              AffineProjection.OPTION,
              AffineProjection.HELP,
              GlobalSearch.OPTION,
              GlobalSearch.HELP));

  @Override
  public ModelInfo info() {
    return INFO;
  }

  @Override
  public ErrorScale errorScale() {
    return ErrorScale.AVERAGE_FORCE;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings given) {
    ModelSettings settings = given.suitedTo(INFO, data);
    Grid grid = only(data);
    return filter(search(grid, grid.ages(), settings).cold(settings), grid, grid.ages(), settings);
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    Grid grid = only(data);
    CirSearch search = search(grid, grid.ages(), previous.settings());
    return filter(search.warm(moved(previous, grid)), grid, grid.ages(), previous.settings());
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    Grid grid = only(data);
    CirParameters parameters = moved(fit, grid);
    search(grid, fit.ages(), fit.settings()).reanchor(parameters);
    CirSearch.Result kept = CirRun.kept(fit);
    System.arraycopy(parameters.x0, 0, kept.parameters().x0, 0, parameters.factors());
    return filter(kept, grid, fit.ages(), fit.settings());
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    Grid grid = DataChecks.replayable(fit, only(data));
    return filter(CirRun.kept(fit), grid, fit.ages(), fit.settings());
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    Grid grid = only(data);
    int year = DataChecks.nextYear(fit, grid);
    Range years = new Range(fit.years().first(), year);
    return new Step(
        new CirRun(CirRun.kept(fit), grid, fit.ages(), years, fit.settings()).resume(fit).toFit(),
        LevelInnovation.of(project(fit), fit.settings(), grid, year));
  }

  @Override
  public Projection project(Fit fit) {
    if (fit.settings().basis() == Basis.COHORT) {
      return new CohortProjection(fit);
    }
    if (AffineProjection.followsDynamics(fit.settings())) {
      return new DynamicsProjection(fit);
    }
    CirFactors factors = new CirFactors(fit);
    return AffineProjection.randomWalk(fit, factors.n, factors.loadings);
  }

  @Override
  public List<Quantity> analysis(Fit fit, List<Grid> data) {
    CirParameters parameters = new CirParameters(fit);
    AverageForces forces = new AverageForces(only(data), fit.ages(), fit.years(), fit.settings());
    List<Quantity> quantities =
        FilteredColumns.standardErrors(
            parameters.quantities(),
            new CirSearch(parameters.factors(), forces, fit.settings().basis())
                .variances(parameters));
    CirSystem system = new CirSystem(parameters.factors(), fit.ages().size());
    system.set(parameters);
    quantities.addAll(system.filtered(forces).quantities(SquareRootFilter.FLOOR));
    return quantities;
  }

  /**
   * The fit's parameters, with the factors that it found just before a window that starts later.
   */
  private static CirParameters moved(Fit fit, Grid grid) {
    CirFactors factors = new CirFactors(fit);
    if (grid.years().first() > fit.years().first()) {
      System.arraycopy(
          factors.in(grid.years().first() - 1), 0, factors.parameters.x0, 0, factors.n);
    }
    return factors.parameters;
  }

  private static Fit filter(CirSearch.Result found, Grid grid, Range ages, ModelSettings settings) {
    return new CirRun(found, grid, ages, grid.years(), settings).toFit();
  }

  private static CirSearch search(Grid grid, Range ages, ModelSettings settings) {
    // A bad option should fail before the search, not at the first projection.
    AffineProjection.followsDynamics(settings);
    return new CirSearch(
        Options.integer(settings, FACTORS, 3, 1, MAX_FACTORS),
        AverageForces.enoughFor(INFO, grid, ages, settings),
        settings.basis());
  }

  private static Grid only(List<Grid> data) {
    return DataChecks.single(INFO, data);
  }
}
