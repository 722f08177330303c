package dev.halley.models.internal.affine;

import dev.halley.models.internal.math.KalmanFilter;
import dev.halley.models.internal.math.Measurement;

/** A Gaussian affine model in state-space form. Reusable, and not for use by several threads. */
final class AffineSystem {
  static final double INITIAL_VARIANCE = 1e-10;

  final int factors;
  final Loadings loadings;
  final Measurement measurement;
  final KalmanFilter filter;
  final double[] transition;
  final double[] shockCovariance;
  final double[] variances;

  final FactorStructure structure;

  /** K. */
  final double[] drift;

  /** V. */
  final double[] covariance;

  private final double[] initialCovariance;

  AffineSystem(FactorStructure structure, int terms) {
    this.structure = structure;
    factors = structure.weights().length;
    loadings = new Loadings(structure.weights(), terms);
    measurement = new Measurement(terms, factors);
    filter = new KalmanFilter(factors);
    variances = new double[terms];
    transition = new double[factors * factors];
    shockCovariance = new double[factors * factors];
    drift = new double[factors * factors];
    covariance = new double[factors * factors];
    initialCovariance = new double[factors * factors];
    for (int i = 0; i < factors; i++) {
      initialCovariance[i * factors + i] = INITIAL_VARIANCE;
    }
  }

  /** Takes the parameters, and puts the filter one step before the first column. */
  void set(AffineParameters parameters) {
    for (int i = 0; i < factors; i++) {
      transition[i * factors + i] = Math.exp(-parameters.kappa[i]);
    }
    parameters.covariance(covariance);
    parameters.shockCovariance(covariance, shockCovariance);
    structure.drift(parameters.delta, drift);
    loadings.solveSlopes(drift);
    loadings.solveIntercept(covariance);
    measurement.setLoadings(loadings.intercept, loadings.slopes);
    parameters.noise(variances);
    for (int term = 0; term < variances.length; term++) {
      measurement.setVariance(term, variances[term]);
    }
    filter.start(parameters.x0, initialCovariance);
  }

  /** Filters the column at that index, and returns its log-likelihood. */
  double step(AverageForces data, int t) {
    filter.predict(transition, shockCovariance);
    return filter.update(measurement, data.columns[t], data.weights[t]);
  }

  double logLikelihood(AffineParameters parameters, AverageForces data) {
    set(parameters);
    double sum = 0;
    for (int t = 0; t < data.columns.length; t++) {
      sum += step(data, t);
    }
    return sum;
  }

  /** The combination of the factors that gives the mean relative change of the average forces. */
  double[] generalLevel(double[] state) {
    double[] combination = new double[factors];
    for (int term = 0; term < variances.length; term++) {
      double level = Math.max(RateLoadings.FLOOR, measurement.expected(term, state));
      for (int i = 0; i < factors; i++) {
        combination[i] += loadings.slopes[term * factors + i] / level;
      }
    }
    return combination;
  }
}
