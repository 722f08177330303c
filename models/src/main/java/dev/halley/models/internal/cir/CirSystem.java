package dev.halley.models.internal.cir;

import dev.halley.models.internal.affine.AverageForces;
import dev.halley.models.internal.affine.FilteredColumns;
import dev.halley.models.internal.affine.RateLoadings;
import dev.halley.models.internal.math.Measurement;
import dev.halley.models.internal.math.Riccati;
import dev.halley.models.internal.math.SquareRootFilter;
import dev.halley.models.internal.math.SquareRootStep;
import java.util.Arrays;

/** The model in state-space form. Reusable, and not for use by several threads. */
final class CirSystem {
  private static final double INITIAL_VARIANCE = 1e-10;

  final int factors;
  final int terms;
  final Measurement measurement;
  final SquareRootFilter filter;
  final SquareRootStep[] steps;

  /** A, by term. */
  final double[] intercept;

  /** B, by term and factor. */
  final double[] slopes;

  final double[] variances;

  /** The Riccati solution, by factor and term. */
  private final double[][] b;

  private final double[][] areas;

  /** The delta and sigma behind {@link #b}: a gradient changes one parameter at a time. */
  private final double[] solvedFor;

  private final double[] initialCovariance;

  CirSystem(int factors, int terms) {
    this(factors, terms, SquareRootFilter.Flooring.EACH_CELL);
  }

  CirSystem(int factors, int terms, SquareRootFilter.Flooring flooring) {
    this.factors = factors;
    this.terms = terms;
    measurement = new Measurement(terms, factors);
    filter = new SquareRootFilter(factors, flooring);
    steps = new SquareRootStep[factors];
    intercept = new double[terms];
    slopes = new double[terms * factors];
    variances = new double[terms];
    b = new double[factors][terms];
    areas = new double[factors][terms];
    solvedFor = new double[2 * factors];
    initialCovariance = new double[factors * factors];
    for (int i = 0; i < factors; i++) {
      initialCovariance[i * factors + i] = INITIAL_VARIANCE;
    }
  }

  /** Takes the parameters, and puts the filter one step before the first column. */
  void set(CirParameters parameters) {
    Arrays.fill(intercept, 0);
    for (int i = 0; i < factors; i++) {
      steps[i] = parameters.acrossColumns(i, 1);
      if (solvedFor[2 * i] != parameters.delta[i] || solvedFor[2 * i + 1] != parameters.sigma[i]) {
        solvedFor[2 * i] = parameters.delta[i];
        solvedFor[2 * i + 1] = parameters.sigma[i];
        Riccati.solveLevel(parameters.delta[i], parameters.sigma[i], b[i], areas[i]);
      }
      for (int term = 0; term < terms; term++) {
        slopes[term * factors + i] = b[i][term] / (term + 1);
        intercept[term] += parameters.inflow(i) * areas[i][term] / (term + 1);
      }
    }
    measurement.setLoadings(intercept, slopes);
    AverageForces.noise(parameters.r1, parameters.r2, parameters.rc, variances);
    for (int term = 0; term < terms; term++) {
      measurement.setVariance(term, variances[term]);
    }
    filter.start(parameters.x0, initialCovariance);
  }

  /** Filters one column, and returns its log-likelihood. */
  double step(double[] column, double weight) {
    filter.predict(steps);
    return filter.update(measurement, column, weight);
  }

  double logLikelihood(CirParameters parameters, AverageForces data) {
    set(parameters);
    double sum = 0;
    for (int t = 0; t < data.columns.length; t++) {
      sum += step(data.columns[t], data.weights[t]);
    }
    return sum;
  }

  /** Filters all the columns, keeping the state after each. */
  FilteredColumns filtered(AverageForces data) {
    double[] transition = new double[factors * factors];
    for (int i = 0; i < factors; i++) {
      transition[i * factors + i] = steps[i].decay();
    }
    return new FilteredColumns(
        data,
        filter.kalman(),
        t -> step(data.columns[t], data.weights[t]),
        () -> filter.predict(steps),
        transition,
        measurement,
        variances);
  }

  /** The rate at a term's own age is what that term adds to the integrated force. */
  RateLoadings rateLoadings() {
    double[] rateIntercepts = new double[terms];
    double[][] rateSlopes = new double[terms][factors];
    for (int term = 0; term < terms; term++) {
      rateIntercepts[term] =
          (term + 1) * intercept[term] - (term == 0 ? 0 : term * intercept[term - 1]);
      for (int i = 0; i < factors; i++) {
        rateSlopes[term][i] = b[i][term] - (term == 0 ? 0 : b[i][term - 1]);
      }
    }
    return new RateLoadings(rateIntercepts, rateSlopes);
  }
}
