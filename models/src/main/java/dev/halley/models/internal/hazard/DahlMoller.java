package dev.halley.models.internal.hazard;

import dev.halley.models.Basis;
import dev.halley.models.Diagnostics;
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
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.Options;
import dev.halley.models.internal.cohort.LevelInnovation;
import dev.halley.models.internal.math.Optimiser;
import dev.halley.models.internal.math.SquareRootStep;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A mean-reverting comparator in the manner of Dahl and Moller (2006). Its dynamics are options,
 * whose defaults are illustrative; only the table is fitted.
 */
public final class DahlMoller implements Model {
  private static final String TABLE_YEAR = "tableYear";
  private static final int BUDGET = 1000;
  private static final ModelInfo INFO =
      new ModelInfo(
          "dahl-moller",
          "A Gompertz-Makeham table times a mean-reverting square-root factor; illustrative",
          new Range(30, 95),
          1,
          Set.of(Basis.PERIOD),
          Set.of(),
          Map.of(
              "reversion", "The factor's yearly pull towards 1 (default 0.2, illustrative)",
              "sigma", "The factor's volatility (default 0.03, illustrative)",
              "improvement", "The table's yearly rate of decline (default 0.008, illustrative)",
              "k",
                  "Fixes the table k + c exp(r age) of the last year; give all of k, c and r, or"
                      + " none",
              "c", "Fixes the table's c",
              "r", "Fixes the table's r"));

  @Override
  public ModelInfo info() {
    return INFO;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    Grid grid = DataChecks.single(INFO, data);
    if (FixedValues.together(settings, "k", "c", "r")) {
      MakehamTable table =
          new MakehamTable(
              FixedValues.k(settings), FixedValues.c(settings), FixedValues.r(settings));
      return run(
          grid,
          settings,
          parameters(table, grid, settings),
          new Diagnostics(0, 0, 0, 0, true, 0, List.of()));
    }
    Optimiser.Optimum best =
        new Optimiser(
                shape -> MakehamTable.ofShape(shape).levels(grid, settings).logLikelihood,
                MakehamTable.SHAPES)
            .climb(new double[] {-3, 0.1}, BUDGET);
    MakehamTable shape = MakehamTable.ofShape(best.point());
    MakehamTable table = shape.times(shape.levels(grid, settings).values[grid.years().size() - 1]);
    return run(
        grid,
        settings,
        parameters(table, grid, settings),
        new Diagnostics(
            0,
            0,
            0,
            3,
            best.converged(),
            best.evaluations(),
            MakehamTable.SHAPES.notes(best.point())));
  }

  private static List<Quantity> parameters(MakehamTable table, Grid grid, ModelSettings settings) {
    return List.of(
        new Quantity("k", "per year", table.k()),
        new Quantity("c", "per year", table.c()),
        new Quantity("r", "per year", table.r()),
        new Quantity(TABLE_YEAR, "year", grid.years().last()),
        new Quantity(
            "improvement",
            "per year",
            Options.number(settings, "improvement", -0.05, 0.1).orElse(0.008)),
        new Quantity(
            "reversion", "per year", Options.number(settings, "reversion", 0.001, 10).orElse(0.2)),
        new Quantity(
            "sigma", "per root year", Options.number(settings, "sigma", 1e-6, 1).orElse(0.03)));
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    Grid grid = DataChecks.single(INFO, data);
    int year = DataChecks.nextYear(fit, grid);
    Fit next = replay(fit, List.of(grid.select(fit.ages(), new Range(grid.years().first(), year))));
    return new Step(next, LevelInnovation.of(project(fit), fit.settings(), grid, year));
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    return reanchor(fit, List.of(DataChecks.replayable(fit, DataChecks.single(INFO, data))));
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    Grid grid = DataChecks.single(INFO, data);
    return run(
        grid.select(fit.ages(), grid.years()), fit.settings(), fit.parameters(), fit.diagnostics());
  }

  /** Of {@code search}, only what describes the search for the parameters is kept. */
  private static Fit run(
      Grid grid, ModelSettings settings, List<Quantity> parameters, Diagnostics search) {
    MakehamTable table = table(parameters);
    MakehamTable.Levels levels = table.levels(grid, settings);
    Quantity ratios =
        JumpOffRatios.measure(
            List.of(grid),
            grid.ages(),
            grid.years(),
            settings,
            fitted(table, grid.years(), levels.values));
    return new Fit(
        INFO.name(),
        settings,
        List.of(grid.population()),
        grid.ages(),
        grid.years(),
        parameters,
        List.of(new Quantity("level", "1", levels.values), ratios),
        new Diagnostics(
            levels.logLikelihood,
            levels.logLikelihood,
            levels.cells,
            search.parameterCount(),
            search.converged(),
            search.evaluations(),
            search.notes()));
  }

  @Override
  public Projection project(Fit fit) {
    MakehamTable table = table(fit.parameters());
    double[] levels = fit.state("level");
    double improvement = fit.parameter("improvement")[0];
    double reversion = fit.parameter("reversion")[0];
    double improved = Math.exp(-improvement * (fit.years().last() - fit.parameter(TABLE_YEAR)[0]));
    MakehamTable next = table.times(improved * Math.exp(-improvement));
    Dynamics dynamics =
        new MeanReversion(
            SquareRootStep.of(reversion, reversion, fit.parameter("sigma")[0], 1),
            IntStream.rangeClosed(0, fit.ages().last()).mapToDouble(next::rate).toArray(),
            improvement,
            levels[levels.length - 1] / improved);
    return new HazardProjection(
        fit.ages(),
        fit.years(),
        fitted(table, fit.years(), levels),
        List.of(new Hazard(dynamics, fit.ages(), JumpOffRatios.of(fit))));
  }

  private static MakehamTable table(List<Quantity> parameters) {
    return new MakehamTable(
        parameters.get(0).values()[0],
        parameters.get(1).values()[0],
        parameters.get(2).values()[0]);
  }

  private static JumpOffRatios.FittedRates fitted(
      MakehamTable table, Range years, double[] levels) {
    return (population, age, year) -> table.rate(age) * levels[year - years.first()];
  }
}
