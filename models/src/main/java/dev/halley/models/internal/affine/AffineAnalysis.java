package dev.halley.models.internal.affine;

import dev.halley.models.Basis;
import dev.halley.models.Quantity;
import dev.halley.models.internal.math.Curvature;
import dev.halley.models.internal.math.KalmanFilter;
import dev.halley.models.internal.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** What a fit says beyond its parameters. Columns are years or cohorts, as the basis has it. */
final class AffineAnalysis {
  private final FactorStructure structure;
  private final AffineParameters parameters;
  private final AverageForces data;
  private final AffineSystem system;
  private final int n;
  private final int terms;
  private final List<double[]> means = new ArrayList<>();
  private final List<double[]> covariances = new ArrayList<>();

  AffineAnalysis(FactorStructure structure, AffineParameters parameters, AverageForces data) {
    this.structure = structure;
    this.parameters = parameters;
    this.data = data;
    terms = data.ages.size();
    system = new AffineSystem(structure, terms);
    n = system.factors;
    system.set(parameters);
    for (int t = 0; t < data.columns.length; t++) {
      system.step(data, t);
      means.add(system.filter.mean());
      covariances.add(system.filter.covariance());
    }
  }

  List<Quantity> quantities(Basis basis) {
    List<Quantity> quantities = standardErrors();
    quantities.add(new Quantity("smoothedFactors", "per year", smoothed()));
    quantities.add(new Quantity("standardisedResiduals", "1", residuals()));
    quantities.add(new Quantity("negativeRateProbability", "1", negativeRateProbability(basis)));
    quantities.add(new Quantity("nextSurvival", "1", nextSurvival()));
    return quantities;
  }

  /** x0 has the error that the other parameters pass on to its best value, and its own. */
  private List<Quantity> standardErrors() {
    AffineObjective objective = new AffineObjective(structure, data);
    double[] point = objective.encode(parameters);
    double[] variances =
        new Curvature(objective, objective.box(), point)
            .variances(
                moved -> {
                  objective.applyAsDouble(moved);
                  return objective.parameters.values();
                });
    objective.applyAsDouble(point);
    Matrices.addScaled(1, objective.likelihood.startVariances(), variances);
    List<Quantity> errors = new ArrayList<>();
    int from = 0;
    for (Quantity parameter : parameters.quantities()) {
      int to = from + parameter.values().length;
      errors.add(
          new Quantity(
              parameter.name() + "StandardError",
              parameter.unit(),
              Arrays.stream(variances, from, to).map(Math::sqrt).toArray()));
      from = to;
    }
    return errors;
  }

  private KalmanFilter predictedAfter(int t) {
    system.filter.start(means.get(t), covariances.get(t));
    system.filter.predict(system.transition, system.shockCovariance);
    return system.filter;
  }

  /** By Rauch, Tung and Striebel's recursion; by column and factor. */
  double[] smoothed() {
    double[] smoothed = means.stream().flatMapToDouble(Arrays::stream).toArray();
    double[] root = new double[n * n];
    double[] surprise = new double[n];
    double[] carried = new double[n];
    for (int t = means.size() - 2; t >= 0; t--) {
      KalmanFilter next = predictedAfter(t);
      System.arraycopy(smoothed, (t + 1) * n, surprise, 0, n);
      Matrices.addScaled(-1, next.mean(), surprise);
      Matrices.cholesky(n, next.covariance(), root);
      Matrices.solveLower(n, root, surprise, 0);
      Matrices.solveLowerTransposed(n, root, surprise);
      Matrices.apply(n, system.transition, surprise, carried);
      for (int i = 0; i < n; i++) {
        smoothed[t * n + i] += Matrices.dot(n, covariances.get(t), i * n, carried);
      }
    }
    return smoothed;
  }

  /** Each cell that was used, less its filtered value, over the noise's standard deviation. */
  private double[] residuals() {
    DoubleStream.Builder residuals = DoubleStream.builder();
    for (int t = 0; t < means.size(); t++) {
      int cells = data.cells(t);
      for (int term = 0; term < cells; term++) {
        double error = data.columns[t][term] - system.measurement.expected(term, means.get(t));
        residuals.add(error / Math.sqrt(system.variances[term]));
      }
    }
    return residuals.build().toArray();
  }

  /** Of the next column, at its expected factors. */
  double[] nextSurvival() {
    double[] next = predictedAfter(means.size() - 1).mean();
    return IntStream.range(0, terms)
        .mapToDouble(term -> Math.exp(-(term + 1) * system.measurement.expected(term, next)))
        .toArray();
  }

  /** By age, in the next column. A cohort also meets the shocks along its life. */
  double[] negativeRateProbability(Basis basis) {
    KalmanFilter next = predictedAfter(means.size() - 1);
    double[] mean = next.mean();
    double[] covariance = next.covariance();
    double[] slope = new double[n];
    double[] probabilities = new double[terms];
    double alongLife = 0;
    for (int term = 0; term < terms; term++) {
      for (int i = 0; i < n; i++) {
        slope[i] = system.loadings.rateSlope(term, i);
      }
      double rate = Matrices.dot(n, slope, 0, mean);
      double variance = Matrices.quadratic(n, covariance, slope);
      if (basis == Basis.COHORT) {
        // By the middle of the year of age, each earlier year's shock has the loading of its lag.
        double shock = Matrices.quadratic(n, system.covariance, slope);
        variance += alongLife + shock / 2;
        alongLife += shock;
      } else {
        rate += system.loadings.rateIntercept(term);
      }
      probabilities[term] = Erf.erfc(rate / Math.sqrt(2 * Math.max(0, variance))) / 2;
    }
    return probabilities;
  }
}
