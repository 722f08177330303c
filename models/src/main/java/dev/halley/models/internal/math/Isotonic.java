package dev.halley.models.internal.math;

/** Least-squares fits that rise, by pooling adjacent violators. */
public final class Isotonic {
  private Isotonic() {}

  /**
   * Changes the values from index {@code from} on as little as makes each exceed the last by {@code
   * step}.
   */
  public static void rise(double[] values, int from, double step) {
    double[] sums = new double[values.length];
    int[] sizes = new int[values.length];
    int pools = 0;
    for (int i = from; i < values.length; i++) {
      sums[pools] = values[i] - step * i;
      sizes[pools++] = 1;
      while (pools > 1 && sums[pools - 2] / sizes[pools - 2] > sums[pools - 1] / sizes[pools - 1]) {
        pools--;
        sums[pools - 1] += sums[pools];
        sizes[pools - 1] += sizes[pools];
      }
    }
    int i = from;
    for (int pool = 0; pool < pools; pool++) {
      for (int member = 0; member < sizes[pool]; member++, i++) {
        values[i] = sums[pool] / sizes[pool] + step * i;
      }
    }
  }
}
