package dev.halley.models.internal.gp;

import dev.halley.models.Basis;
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
import dev.halley.models.internal.DataChecks;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.cohort.LevelInnovation;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Log rates are one smooth random surface over age, year and population, seen through noise. */
public final class GaussianProcess implements Model {
  private static final ModelInfo INFO =
      new ModelInfo(
          "gp",
          "A Gaussian process over age, year and population (Huynh and Ludkovski)",
          new Range(50, 89),
          10,
          Set.of(Basis.PERIOD),
          Set.of(ModelInfo.Trait.JOINT, ModelInfo.Trait.HEAVY_UPDATES),
          KernelSearch.HELP);

  /** The ages, and the years, that each population needs to fix the terms of the mean. */
  private static final int MIN_SPAN = 3;

  @Override
  public ModelInfo info() {
    return INFO;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    Design design = design(data, settings);
    return solve(data, settings, design, new KernelSearch(design, names(data), settings).cold());
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    ModelSettings settings = previous.settings();
    Design design = design(members(previous, data), settings);
    KernelSearch search = new KernelSearch(design, names(data), settings);
    return solve(data, settings, design, search.warm(Kernel.of(previous)));
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    Design design = design(members(fit, data), fit.settings());
    return solve(data, fit.settings(), design, KernelSearch.Result.of(fit));
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    members(fit, data).forEach(grid -> DataChecks.replayable(fit, grid));
    return reanchor(fit, data);
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    int year = DataChecks.nextYear(fit, members(fit, data).get(0));
    Range years = new Range(fit.years().first(), year);
    return new Step(
        reanchor(fit, data.stream().map(grid -> grid.select(fit.ages(), years)).toList()),
        LevelInnovation.of(project(fit), fit.settings(), data, year));
  }

  @Override
  public Projection project(Fit fit) {
    return new GpProjection(fit);
  }

  /** Improvement factors are 1 - m(t) / m(t - 1) in the last year, by population and age. */
  @Override
  public List<Quantity> analysis(Fit fit, List<Grid> data) {
    Posterior posterior = Posterior.of(fit);
    int ages = fit.ages().size();
    int t = fit.years().size() - 1;
    double[] improvement = new double[fit.populations().size() * ages];
    double[] error = new double[improvement.length];
    for (int i = 0; i < improvement.length; i++) {
      int p = i / ages;
      int x = i % ages;
      double ratio = Math.exp(posterior.mean(p, t, x) - posterior.mean(p, t - 1, x));
      double variance =
          posterior.covariance(p, x, t, t)
              + posterior.covariance(p, x, t - 1, t - 1)
              - 2 * posterior.covariance(p, x, t, t - 1);
      improvement[i] = 1 - ratio;
      error[i] = ratio * Math.sqrt(Math.max(0, variance));
    }
    return List.of(
        new Quantity("correlation", "1", Kernel.of(fit).correlation()),
        new Quantity("meanCoefficients", "1", posterior.coefficients()),
        new Quantity("improvement", "1/year", improvement),
        new Quantity("improvementStandardError", "1/year", error));
  }

  private static List<String> names(List<Grid> data) {
    return data.stream().map(Grid::population).toList();
  }

  private static List<Grid> members(Fit fit, List<Grid> data) {
    if (!names(data).equals(fit.populations())) {
      throw new ModelException(
          "this gp fit is of " + fit.populations() + ", but the data are of " + names(data));
    }
    return data;
  }

  private static Design design(List<Grid> data, ModelSettings settings) {
    if (data.isEmpty()) {
      throw new ModelException("there are no data to fit");
    }
    Grid first = data.get(0);
    LogRates rates = LogRates.of(data, first.ages(), first.years(), settings);
    for (int p = 0; p < data.size(); p++) {
      Grid grid = DataChecks.single(INFO, List.of(data.get(p)));
      if (!grid.ages().equals(first.ages()) || !grid.years().equals(first.years())) {
        throw new ModelException(
            "gp takes its populations on the same ages and years, not "
                + first
                + " with "
                + grid
                + "; pass them through a Window first");
      }
      if (rates.agesWithRates(p) < MIN_SPAN || rates.yearsWithRates(p) < MIN_SPAN) {
        throw new ModelException(
            String.format(
                Locale.ROOT,
                "gp needs rates at %d ages and in %d years that have weight, and %s has them at %d"
                    + " ages and in %d years; widen the window, or leave that population out",
                MIN_SPAN,
                MIN_SPAN,
                grid,
                rates.agesWithRates(p),
                rates.yearsWithRates(p)));
      }
    }
    return new Design(rates, Term.of(settings, data.size()));
  }

  private static Fit solve(
      List<Grid> data, ModelSettings settings, Design design, KernelSearch.Result found) {
    LogRates rates = design.data;
    Posterior posterior = new Posterior(design, found.kernel());
    Quantity jumpOff =
        JumpOffRatios.measure(
            data,
            rates.ages,
            rates.years,
            settings,
            (p, age, year) ->
                Math.exp(posterior.mean(p, year - rates.years.first(), age - rates.ages.first())));
    return new Fit(
        INFO.name(),
        settings,
        names(data),
        rates.ages,
        rates.years,
        found.parameters(),
        List.of(rates.quantity(), jumpOff),
        new Diagnostics(
            posterior.logLikelihood,
            posterior.logLikelihood,
            rates.cells(),
            found.kernel().values().length + design.terms.size(),
            found.converged(),
            found.evaluations(),
            found.notes()));
  }
}
