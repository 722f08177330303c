package dev.halley.models.internal.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The future of a filtered state under x = transition x + shock: its moments and its paths. Safe
 * for use by several threads; callers must not change its arrays.
 */
public final class GaussianFactors {
  private final int n;
  private final int lastYear;
  private final double[] transition;
  private final double[] shockCovariance;
  private final KalmanFilter filter;
  private final List<double[]> means = new ArrayList<>();
  private final List<double[]> covariances = new ArrayList<>();

  public GaussianFactors(
      int lastYear,
      double[] mean,
      double[] covariance,
      double[] transition,
      double[] shockCovariance) {
    n = mean.length;
    this.lastYear = lastYear;
    this.transition = transition.clone();
    this.shockCovariance = shockCovariance.clone();
    filter = new KalmanFilter(n);
    filter.start(mean, covariance);
    means.add(filter.mean());
    covariances.add(filter.covariance());
  }

  public synchronized double[] mean(int year) {
    reach(year);
    return means.get(year - lastYear);
  }

  public synchronized double[] covariance(int year) {
    reach(year);
    return covariances.get(year - lastYear);
  }

  private void reach(int year) {
    while (lastYear + means.size() <= year) {
      filter.predict(transition, shockCovariance);
      means.add(filter.mean());
      covariances.add(filter.covariance());
    }
  }

  public Paths paths(long seed, int block, int count) {
    return new Paths(seed, block, count, Integer.MAX_VALUE, null);
  }

  /** One block of paths, drawn as far as it is asked for. Not for use by several threads. */
  public final class Paths {
    private final long seed;
    private final int block;
    private final int count;
    private final int lastShockYear;
    private final @Nullable Paths realised;
    private final List<double[][]> years = new ArrayList<>();

    private Paths(long seed, int block, int count, int lastShockYear, @Nullable Paths realised) {
      this.seed = seed;
      this.block = block;
      this.count = count;
      this.lastShockYear = lastShockYear;
      this.realised = realised;
    }

    public int count() {
      return count;
    }

    /** These paths up to the year, and from then on their expected course. */
    public Paths expectedAfter(int year) {
      return new Paths(seed, block, count, Math.min(year, lastShockYear), this);
    }

    /** By factor and path, for a year after the data. */
    public double[][] in(int year) {
      for (int next = lastYear + years.size() + 1; next <= year; next++) {
        years.add(realised != null && next <= lastShockYear ? realised.in(next) : advance(next));
      }
      return years.get(year - lastYear - 1);
    }

    private double[][] advance(int year) {
      boolean first = years.isEmpty();
      double[][] factors = new double[n][count];
      for (int i = 0; i < n; i++) {
        double[] factor = factors[i];
        if (first) {
          Arrays.fill(factor, mean(year)[i]);
          continue;
        }
        for (int j = 0; j < n; j++) {
          double weight = transition[i * n + j];
          double[] before = years.get(years.size() - 1)[j];
          for (int path = 0; weight != 0 && path < count; path++) {
            factor[path] += weight * before[path];
          }
        }
      }
      if (year <= lastShockYear) {
        // The first year's shock also carries what the filter did not know about the state.
        addShocks(
            factors, first ? covariance(year) : shockCovariance, new Draws(seed, block, year));
      }
      return factors;
    }

    private void addShocks(double[][] factors, double[] covariance, Draws draws) {
      double[] root = new double[n * n];
      Matrices.cholesky(n, covariance, root);
      // Entries of the state that never have a shock, such as a fixed drift, cost no draws.
      int shocked = n;
      while (shocked > 0 && covariance[(shocked - 1) * (n + 1)] == 0) {
        shocked--;
      }
      for (int path = 0; path < count; path++) {
        for (int j = 0; j < shocked; j++) {
          double normal = draws.normal();
          for (int i = j; i < shocked; i++) {
            factors[i][path] += root[i * n + j] * normal;
          }
        }
      }
    }
  }
}
