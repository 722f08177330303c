package dev.halley.models.internal.affine;

import dev.halley.models.Diagnostics;
import dev.halley.models.ErrorScale;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Innovation;
import dev.halley.models.Model;
import dev.halley.models.ModelException;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.DataChecks;
import java.util.List;
import java.util.stream.IntStream;

/** The affine models with Gaussian factors. Each calendar year's table is one filter step. */
public final class GaussianAffineModel implements Model {
  /** The filtered factors, by year and factor. */
  static final String FACTORS = "factors";

  /** Of the last year's factors. */
  static final String COVARIANCE = "covariance";

  /** The weight of each year, which is 0 if it had no cells. */
  static final String WEIGHTS = "weights";

  private static final int MIN_AGES = 5;

  private final FactorStructure structure;

  private GaussianAffineModel(FactorStructure structure) {
    this.structure = structure;
  }

  public static Model afns() {
    return new GaussianAffineModel(new NelsonSiegel());
  }

  @Override
  public ModelInfo info() {
    return structure.info();
  }

  @Override
  public ErrorScale errorScale() {
    return ErrorScale.AVERAGE_FORCE;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    Grid grid = only(data);
    return filter(
        grid, grid.ages(), settings, search(grid, grid.ages(), settings).cold(settings.seed()));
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
    AffineRun run = new AffineRun(structure, kept(fit), fit.ages(), fit.settings());
    run.resume(fit);
    Innovation innovation = run.takeInAndScore(grid, year);
    return new Step(run.toFit(grid, new Range(fit.years().first(), year)), innovation);
  }

  @Override
  public Projection project(Fit fit) {
    return new AffineProjection(structure, fit);
  }

  private Fit filter(Grid grid, Range ages, ModelSettings settings, AffineSearch.Result found) {
    AffineRun run = new AffineRun(structure, found, ages, settings);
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
    AverageForces forces = new AverageForces(grid, ages, grid.years(), settings);
    long usable =
        IntStream.range(0, grid.years().size()).filter(t -> forces.cells(t) >= MIN_AGES).count();
    if (usable < info().minimumYears()) {
      throw new ModelException(
          info().name()
              + " needs "
              + info().minimumYears()
              + " years with rates at "
              + MIN_AGES
              + " or more ages in a row from age "
              + ages.first()
              + ", and "
              + grid.population()
              + " has "
              + usable
              + " on ages "
              + ages
              + " in "
              + grid.years());
    }
    return new AffineSearch(structure, forces);
  }

  private Grid only(List<Grid> data) {
    return DataChecks.single(info(), data);
  }
}
