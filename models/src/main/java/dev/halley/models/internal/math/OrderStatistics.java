package dev.halley.models.internal.math;

import java.util.Arrays;

/** Picks ranks from a sample in linear time, with the values that sorting would give. */
public final class OrderStatistics {
  /** In order of bucket, but in no order within one. */
  private final double[] values;

  /** Where each bucket starts, and then the number of values. */
  private final int[] starts;

  public OrderStatistics(double[] sample) {
    int n = sample.length;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : sample) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    // If that is not finite, or all are equal, every value falls into the first bucket.
    double scale = (n - 1) / (most - least);
    starts = new int[n + 1];
    for (double value : sample) {
      starts[(int) ((value - least) * (Double.isFinite(scale) ? scale : 0))]++;
    }
    for (int bucket = 1; bucket <= n; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    values = new double[n];
    for (double value : sample) {
      values[--starts[(int) ((value - least) * (Double.isFinite(scale) ? scale : 0))]] = value;
    }
  }

  /** The value that has {@code rank} others before it. */
  public double at(int rank) {
    int low = 0;
    int high = values.length;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= rank) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Arrays.sort(values, starts[low], starts[low + 1]);
    return values[rank];
  }
}
