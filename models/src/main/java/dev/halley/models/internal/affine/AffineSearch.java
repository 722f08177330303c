package dev.halley.models.internal.affine;

import dev.halley.models.ModelException;
import dev.halley.models.internal.math.Box;
import dev.halley.models.internal.math.Optimiser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Maximum likelihood for a Gaussian affine model on one window. Scales are searched in logarithms,
 * and r1 as the variance that it adds at the last term, which r2 hardly moves.
 */
final class AffineSearch {
  private static final int STARTS = 8;
  private static final long COLD_BUDGET = 40_000;
  private static final long WARM_BUDGET = 8_000;

  private final FactorStructure structure;
  private final AverageForces data;
  private final AffineSystem system;
  private final AffineParameters trial;
  private final int n;
  private final int terms;
  private final List<Box.Interval> bounds = new ArrayList<>();

  /** Parameters, and how the search for them went. */
  record Result(
      AffineParameters parameters, boolean converged, long evaluations, List<String> notes) {}

  AffineSearch(FactorStructure structure, AverageForces data) {
    this.structure = structure;
    this.data = data;
    terms = data.ages.size();
    system = new AffineSystem(structure, terms);
    trial = new AffineParameters(structure);
    n = system.factors;
    boundEachFactor("x0", -0.5, 0.5);
    boundEachFactor("kappa", -0.1, 3);
    boundEachFactor("sigma", Math.log(1e-7), Math.log(0.05));
    bounds.addAll(structure.deltaBounds());
    bounds.add(new Box.Interval("r1", Math.log(1e-14), 0));
    bounds.add(new Box.Interval("r2", 0, 1.5));
    bounds.add(new Box.Interval("rc", Math.log(1e-14), Math.log(1e-2)));
  }

  private void boundEachFactor(String name, double lower, double upper) {
    for (int i = 1; i <= n; i++) {
      bounds.add(new Box.Interval(name + "[" + i + "]", lower, upper));
    }
  }

  Result cold(long seed) {
    Optimiser optimiser = new Optimiser(this::objective, new Box(bounds));
    return result(optimiser, optimiser.search(this::draw, STARTS, seed, COLD_BUDGET));
  }

  Result warm(AffineParameters previous) {
    reanchor(previous);
    Optimiser optimiser = new Optimiser(this::objective, new Box(bounds));
    return result(optimiser, optimiser.climb(encode(previous), WARM_BUDGET));
  }

  /** Sets x0 to its best value for this window, given the other parameters. */
  void reanchor(AffineParameters parameters) {
    Optimiser optimiser =
        new Optimiser(
            x0 -> {
              System.arraycopy(x0, 0, parameters.x0, 0, n);
              return system.logLikelihood(parameters, data);
            },
            new Box(bounds.subList(0, n)));
    double[] best = optimiser.climb(parameters.x0.clone(), WARM_BUDGET).point();
    System.arraycopy(best, 0, parameters.x0, 0, n);
  }

  private Result result(Optimiser optimiser, Optimiser.Optimum optimum) {
    if (!Double.isFinite(optimum.value())) {
      throw new ModelException(
          structure.info().name()
              + " found no parameters with a finite likelihood on ages "
              + data.ages
              + " in "
              + data.years
              + "; check the rates, or choose other ages");
    }
    decode(optimum.point());
    return new Result(
        trial,
        optimum.converged(),
        optimiser.evaluations(),
        new Box(bounds).notes(optimum.point()));
  }

  private double objective(double[] point) {
    decode(point);
    return system.logLikelihood(trial, data);
  }

  private double[] draw(RandomGenerator random) {
    Arrays.setAll(trial.delta, i -> structure.deltaStarts().get(i).draw(random));
    Arrays.setAll(trial.kappa, i -> random.nextDouble(0, 0.03));
    Arrays.setAll(trial.sigma, i -> Math.exp(random.nextDouble(-10, -7.5)));
    trial.r2 = random.nextDouble(0.1, 0.6);
    trial.r1 = Math.exp(random.nextDouble(-14, -10) - trial.r2 * terms) * terms;
    trial.rc = Math.exp(random.nextDouble(-18, -15));
    // The factors that fit the first usable year are a start for those just before it.
    double[] vague = new double[n * n];
    for (int i = 0; i < n; i++) {
      vague[i * n + i] = 1e-4;
    }
    system.set(trial);
    system.filter.start(new double[n], vague);
    int first =
        IntStream.range(0, data.columns.length)
            .filter(t -> data.cells(t) > n)
            .findFirst()
            .orElse(0);
    system.filter.update(system.measurement, data.columns[first], 1);
    System.arraycopy(system.filter.mean(), 0, trial.x0, 0, n);
    return encode(trial);
  }

  private double[] encode(AffineParameters parameters) {
    return Stream.of(
            Arrays.stream(parameters.x0),
            Arrays.stream(parameters.kappa),
            Arrays.stream(parameters.sigma).map(Math::log),
            Arrays.stream(parameters.delta),
            DoubleStream.of(
                Math.log(parameters.r1 / terms) + parameters.r2 * terms,
                parameters.r2,
                Math.log(parameters.rc)))
        .flatMapToDouble(part -> part)
        .toArray();
  }

  private void decode(double[] point) {
    for (int i = 0; i < n; i++) {
      trial.x0[i] = point[i];
      trial.kappa[i] = point[n + i];
      trial.sigma[i] = Math.exp(point[2 * n + i]);
    }
    System.arraycopy(point, 3 * n, trial.delta, 0, trial.delta.length);
    int noise = point.length - 3;
    trial.r2 = point[noise + 1];
    trial.r1 = Math.exp(point[noise] - trial.r2 * terms) * terms;
    trial.rc = Math.exp(point[noise + 2]);
  }
}
