package dev.halley.pricing;

import dev.halley.models.internal.math.Matrices;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Sums over paths, kept apart in 20 batches. They add up across accounts and blocks, and the spread
 * of the batches gives the standard error without keeping every path.
 */
final class Batches {
  /** Divides the size of a block, so that path p is always in batch p mod 20. */
  private static final int COUNT = 20;

  private final double[] sums = new double[COUNT];

  /** A part that is the same on every path. */
  private double certain;

  static Batches of(double[] paths) {
    Batches batches = new Batches();
    for (int from = 0; from < paths.length; from += COUNT) {
      for (int batch = 0; batch < Math.min(COUNT, paths.length - from); batch++) {
        batches.sums[batch] += paths[from + batch];
      }
    }
    return batches;
  }

  static Batches certain(double value) {
    Batches batches = new Batches();
    batches.certain = value;
    return batches;
  }

  Batches add(double weight, Batches other) {
    Matrices.addScaled(weight, other.sums, sums);
    certain += weight * other.certain;
    return this;
  }

  Estimate mean(int paths) {
    double[] means = new double[COUNT];
    for (int batch = 0; batch < COUNT; batch++) {
      int size = (paths + COUNT - 1 - batch) / COUNT;
      means[batch] = sums[batch] / size;
    }
    return new Estimate(
        certain + StatUtils.sum(sums) / paths, Math.sqrt(StatUtils.variance(means) / COUNT));
  }
}
