package dev.halley.models.internal.forward;

import dev.halley.models.Basis;
import dev.halley.models.Diagnostics;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Quantity;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.DataChecks;
import dev.halley.models.internal.cohort.LevelInnovation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the series of forecasts up to date, for a model whose parameters come from that series. */
public abstract class ForwardModel implements Model {
  private final ModelInfo info;

  /** Parameters, and how the search for them went. */
  public record Estimate(
      List<Quantity> parameters,
      double parameterCount,
      boolean converged,
      long evaluations,
      List<String> notes) {}

  /** The option that chooses the forecasts is added to the model's own. */
  protected ForwardModel(String name, String summary, Map<String, String> options) {
    Map<String, String> all = new HashMap<>(options);
    all.put(
        ForecastSeries.OPTION,
        "lee-carter (default), cbd or p-spline on rolling 30-year windows, or tables for the"
            + " population's projected tables");
    info =
        new ModelInfo(
            name,
            summary,
            new Range(30, 95),
            ForecastSeries.MINIMUM_YEARS,
            Set.of(Basis.PERIOD),
            Set.of(ModelInfo.Trait.HEAVY_UPDATES, ModelInfo.Trait.READS_PROJECTIONS),
            all,
            ForecastSeries.LEAD_IN);
  }

  /** Estimates the parameters. {@code previous} is the fit being refitted, if there is one. */
  protected abstract Estimate estimate(
      ForecastSeries series, ModelSettings settings, @Nullable Fit previous);

  /** Of the revisions, under the fit's parameters. The fit's diagnostics are not yet filled in. */
  protected abstract double logLikelihood(Fit fit, ForecastSeries series);

  /** Any state beyond the series. {@code fit} has the parameters and the series only. */
  protected List<Quantity> state(Fit fit, ForecastSeries series) {
    return List.of();
  }

  @Override
  public final ModelInfo info() {
    return info;
  }

  @Override
  public final Fit fit(List<Grid> data, ModelSettings settings) {
    Grid grid = DataChecks.single(info, data);
    ForecastSeries series = ForecastSeries.of(info.name(), grid, settings, null);
    return assemble(grid, settings, series, estimate(series, settings, null));
  }

  @Override
  public final Fit refit(Fit previous, List<Grid> data) {
    Grid grid = DataChecks.single(info, data);
    ForecastSeries series = continued(previous, grid);
    return assemble(
        grid, previous.settings(), series, estimate(series, previous.settings(), previous));
  }

  @Override
  public final Step update(Fit fit, List<Grid> data) {
    Grid grid = DataChecks.replayable(fit, DataChecks.single(info, data));
    int year = DataChecks.nextYear(fit, grid);
    return new Step(
        reanchor(fit, List.of(grid.select(fit.ages(), new Range(fit.years().first(), year)))),
        LevelInnovation.of(project(fit), fit.settings(), grid, year));
  }

  @Override
  public final Fit replay(Fit fit, List<Grid> data) {
    return reanchor(fit, List.of(DataChecks.replayable(fit, DataChecks.single(info, data))));
  }

  @Override
  public final Fit reanchor(Fit fit, List<Grid> data) {
    Grid given = DataChecks.single(info, data);
    Grid grid = given.select(fit.ages(), given.years());
    Diagnostics was = fit.diagnostics();
    return assemble(
        grid,
        fit.settings(),
        continued(fit, grid),
        new Estimate(
            fit.parameters(),
            was.parameterCount(),
            was.converged(),
            was.evaluations(),
            was.notes()));
  }

  private ForecastSeries continued(Fit fit, Grid grid) {
    return ForecastSeries.of(info.name(), grid, fit.settings(), ForecastSeries.of(fit));
  }

  private Fit assemble(Grid grid, ModelSettings settings, ForecastSeries series, Estimate found) {
    int cells = series.revisions().length * ForecastSeries.cells(grid.ages());
    BiFunction<List<Quantity>, Double, Fit> fitOf =
        (state, likelihood) ->
            new Fit(
                info.name(),
                settings,
                List.of(grid.population()),
                grid.ages(),
                grid.years(),
                found.parameters(),
                state,
                new Diagnostics(
                    likelihood,
                    likelihood,
                    cells,
                    found.parameterCount(),
                    found.converged(),
                    found.evaluations(),
                    found.notes()));
    List<Quantity> state = new ArrayList<>(series.quantities());
    Fit bare = fitOf.apply(state, Double.NaN);
    state.addAll(state(bare, series));
    return fitOf.apply(state, logLikelihood(bare, series));
  }
}
