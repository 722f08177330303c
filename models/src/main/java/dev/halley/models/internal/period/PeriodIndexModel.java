package dev.halley.models.internal.period;

import dev.halley.models.Diagnostics;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelException;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Quantity;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.JumpOffRatios;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fixed age terms, and period indexes that are solved year by year and walk at random. */
public final class PeriodIndexModel implements Model {
  /** By year and index. */
  private static final String INDEXES = "k";

  /** The weight of each year's indexes, which is 0 if its cells did not determine them. */
  private static final String WEIGHTS = "weights";

  private final IndexStructure structure;

  public PeriodIndexModel(IndexStructure structure) {
    this.structure = structure;
  }

  @Override
  public ModelInfo info() {
    return structure.info();
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    return estimate(data, settings, null);
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    return estimate(data, previous.settings(), previous);
  }

  private Fit estimate(List<Grid> data, ModelSettings settings, @Nullable Fit previous) {
    Counts counts = Inputs.toFit(info(), data, settings);
    Parameters found = structure.estimate(counts, previous);
    Run run = new Run(found, settings, counts.grid());
    run.solve(counts);
    RandomWalk walk = RandomWalk.estimate(run.indexes, run.weights);
    return run.toFit(found.with(walk.quantities()), walk);
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    return solve(fit, Inputs.toReplay(info(), fit, data));
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    return solve(fit, Inputs.toReanchor(info(), fit, data));
  }

  private Fit solve(Fit fit, Counts counts) {
    Run run = new Run(Parameters.of(fit), fit.settings(), counts.grid());
    run.solve(counts);
    return run.toFit(Parameters.of(fit), RandomWalk.of(fit));
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    Grid grid = Inputs.toUpdate(info(), fit, data);
    int year = grid.years().last();
    int t = fit.years().size();
    Run run = new Run(Parameters.of(fit), fit.settings(), grid);
    run.resume(fit);
    run.solve(new Counts(grid.select(fit.ages(), new Range(year, year)), fit.settings()));
    RandomWalk walk = RandomWalk.of(fit);
    return new Step(
        run.toFit(Parameters.of(fit), walk),
        walk.resume(fit).advanceAndScore(year, run.indexes[t], run.weights[t], run.terms));
  }

  @Override
  public Projection project(Fit fit) {
    AgeTerms terms = structure.terms(Parameters.of(fit), fit.ages());
    double[][] indexes = indexes(fit, terms.n);
    RandomWalk.Position position = RandomWalk.of(fit).resume(fit);
    int last = indexes.length - 1;
    return new WalkProjection(
        fit,
        terms,
        (x, t) -> terms.predictor(x, t <= last ? indexes[t] : position.expected(t - last)));
  }

  private static double[][] indexes(Fit fit, int n) {
    double[] flat = fit.state(INDEXES);
    return IntStream.range(0, fit.years().size())
        .mapToObj(t -> Arrays.copyOfRange(flat, t * n, (t + 1) * n))
        .toArray(double[][]::new);
  }

  /** The indexes of a window under fixed age terms. */
  private final class Run {
    private final ModelSettings settings;
    private final Grid grid;
    private final AgeTerms terms;
    private final double[][] indexes;
    private final double[] weights;
    private final boolean[] undetermined;
    private double logLikelihood;
    private int cells;

    Run(Parameters found, ModelSettings settings, Grid grid) {
      this.settings = settings;
      this.grid = grid;
      terms = structure.terms(found, grid.ages());
      indexes = new double[grid.years().size()][terms.n];
      weights = new double[indexes.length];
      undetermined = new boolean[indexes.length];
    }

    void resume(Fit fit) {
      System.arraycopy(indexes(fit, terms.n), 0, indexes, 0, fit.years().size());
      System.arraycopy(fit.state(WEIGHTS), 0, weights, 0, fit.years().size());
      logLikelihood = fit.diagnostics().logLikelihood();
      cells = fit.diagnostics().cells();
    }

    /** The counts are those of the window's last years, or of all. */
    void solve(Counts counts) {
      for (int t = 0; t < counts.years(); t++) {
        int at = indexes.length - counts.years() + t;
        Optional<double[]> solved = terms.solve(counts, t);
        undetermined[at] = solved.isEmpty();
        if (solved.isPresent()) {
          indexes[at] = solved.get();
          weights[at] = counts.weight(t);
          logLikelihood += terms.logLikelihood(counts, t, indexes[at]);
          cells += counts.cells(t);
        }
      }
    }

    /** Gives each year without indexes of its own those that the walk expects of it. */
    private RandomWalk.Position follow(RandomWalk walk) {
      int first =
          IntStream.range(0, weights.length)
              .filter(t -> weights[t] > 0)
              .findFirst()
              .orElseThrow(
                  () -> new ModelException("no year of " + grid + " gives a period index"));
      RandomWalk.Position position = walk.start();
      for (int t = 0; t < indexes.length; t++) {
        position.advance(indexes[t], weights[t]);
        if (undetermined[t]) {
          indexes[t] = t < first ? walk.drifted(indexes[first], t - first) : position.expected(0);
        }
      }
      return position;
    }

    Fit toFit(Parameters found, RandomWalk walk) {
      Range ages = grid.ages();
      Range years = grid.years();
      List<Quantity> state = new ArrayList<>(follow(walk).quantities());
      state.add(
          new Quantity(
              INDEXES, "1", Arrays.stream(indexes).flatMapToDouble(Arrays::stream).toArray()));
      state.add(new Quantity(WEIGHTS, "1", weights));
      state.add(
          JumpOffRatios.measure(
              List.of(grid),
              ages,
              years,
              settings,
              (population, age, year) ->
                  terms.family.rate(
                      terms.predictor(age - ages.first(), indexes[year - years.first()]))));
      int usedYears = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
      return new Fit(
          info().name(),
          settings,
          List.of(grid.population()),
          ages,
          years,
          found.quantities(),
          state,
          new Diagnostics(
              logLikelihood,
              logLikelihood,
              cells,
              structure.parameterCount(ages.size(), usedYears),
              found.converged(),
              found.evaluations(),
              found.notes()));
    }
  }
}
