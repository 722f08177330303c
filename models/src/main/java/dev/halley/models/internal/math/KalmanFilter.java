package dev.halley.models.internal.math;

import java.util.Arrays;

/**
 * The Kalman filter of all models. Measurement noise is diagonal, so a year of any number of cells
 * collapses to a problem the size of the state. Filtering allocates nothing. Not for use by several
 * threads.
 */
public final class KalmanFilter {
  private final int n;
  private final double[] mean;
  private final double[] covariance;
  private final double[] priorCovariance;
  private final double[] information;
  private final double[] score;
  private final double[] move;
  private final double[] vector;
  private final double[] root;
  private final double[] left;
  private final double[] right;

  public KalmanFilter(int states) {
    n = states;
    mean = new double[n];
    score = new double[n];
    move = new double[n];
    vector = new double[n];
    covariance = new double[n * n];
    priorCovariance = new double[n * n];
    information = new double[n * n];
    root = new double[n * n];
    left = new double[n * n];
    right = new double[n * n];
  }

  public void start(double[] mean, double[] covariance) {
    System.arraycopy(mean, 0, this.mean, 0, n);
    System.arraycopy(covariance, 0, this.covariance, 0, n * n);
  }

  public double[] mean() {
    return mean.clone();
  }

  public double[] covariance() {
    return covariance.clone();
  }

  /** One step of x = transition x + a shock of the given covariance. */
  public void predict(double[] transition, double[] shockCovariance) {
    Matrices.apply(n, transition, mean, vector);
    System.arraycopy(vector, 0, mean, 0, n);
    Matrices.multiply(n, transition, covariance, left);
    Matrices.multiplyByTranspose(n, left, transition, covariance);
    for (int i = 0; i < n * n; i++) {
      covariance[i] += shockCovariance[i];
    }
  }

  /**
   * Takes in a year's cells; NaN marks a missing one.
   *
   * @param weight divides every cell's variance; at 0 the year is ignored
   * @return the log-likelihood of the cells, given all before them
   */
  public double update(Measurement measurement, double[] cells, double weight) {
    return update(measurement, cells, weight, 0, measurement.cells);
  }

  /** Takes in one cell, for models that adjust the state from one cell to the next. */
  public double updateCell(Measurement measurement, double[] cells, double weight, int cell) {
    return update(measurement, cells, weight, cell, cell + 1);
  }

  private double update(Measurement measurement, double[] cells, double weight, int from, int to) {
    Arrays.fill(score, 0);
    double squares = 0;
    for (int cell = 0; cell < measurement.cells; cell++) {
      boolean present = cell >= from && cell < to && weight > 0 && !Double.isNaN(cells[cell]);
      measurement.mark(cell, present);
      if (present) {
        double error = cells[cell] - measurement.expected(cell, mean);
        double weighted = error * measurement.precision[cell] * weight;
        squares += error * weighted;
        for (int i = 0; i < n; i++) {
          score[i] += weighted * measurement.loadings[cell * n + i];
        }
      }
    }
    int count = measurement.summarise();
    for (int i = 0; i < n * n; i++) {
      information[i] = weight * measurement.information[i];
    }
    System.arraycopy(covariance, 0, priorCovariance, 0, n * n);
    if (count == 0) {
      Arrays.fill(move, 0);
      return 0;
    }
    double normaliser = measurement.logNormaliser() - (weight == 1 ? 0 : count * Math.log(weight));
    return -0.5 * (normaliser + squares + condition());
  }

  /**
   * With P = L L', information S and I + L' S L = C C', the new covariance is W W' for W = L C'^-1.
   * That form needs no inverse of P and stays positive semi-definite.
   *
   * @return what the state's uncertainty adds to minus twice the log-likelihood
   */
  private double condition() {
    Matrices.cholesky(n, covariance, root);
    Matrices.multiply(n, information, root, left);
    Matrices.transposeMultiply(n, root, left, right);
    for (int i = 0; i < n; i++) {
      right[i * n + i] += 1;
    }
    if (Matrices.cholesky(n, right, left) < n) {
      return Double.NaN;
    }
    double determinant = 1;
    for (int i = 0; i < n; i++) {
      determinant *= left[i * n + i];
      Matrices.solveLower(n, left, root, i * n);
    }
    Matrices.multiplyByTranspose(n, root, root, covariance);
    Matrices.apply(n, covariance, score, move);
    for (int i = 0; i < n; i++) {
      mean[i] += move[i];
    }
    return 2 * Math.log(determinant) - Matrices.dot(n, score, 0, move);
  }

  /**
   * The root mean square of the last update's standardised factor innovations. The score Z' R^-1 v
   * is all that the cells say about the state, and has covariance S + S P S.
   */
  public double innovationSize() {
    Matrices.multiply(n, information, priorCovariance, left);
    Matrices.multiply(n, left, information, right);
    for (int i = 0; i < n * n; i++) {
      right[i] += information[i];
    }
    int rank = Matrices.cholesky(n, right, left);
    System.arraycopy(score, 0, vector, 0, n);
    Matrices.solveLower(n, left, vector, 0);
    return rank == 0 ? 0 : Math.sqrt(Matrices.dot(n, vector, 0, vector) / rank);
  }

  /** How far the last update moved this combination of the state, in standard deviations. */
  public double innovationAlong(double[] combination) {
    double variance =
        Matrices.quadratic(n, priorCovariance, combination)
            - Matrices.quadratic(n, covariance, combination);
    return variance > 0 ? Matrices.dot(n, move, 0, combination) / Math.sqrt(variance) : 0;
  }
}
