package dev.halley.models.internal.math;

import java.util.SplittableRandom;

/** The random numbers of one block of paths in one calendar year. */
public final class Draws {
  private final SplittableRandom random;
  private double spare = Double.NaN;

  public Draws(long seed, int block, int year) {
    long ofSeed = new SplittableRandom(seed).nextLong();
    random =
        new SplittableRandom(new SplittableRandom(ofSeed + ((long) block << 32) + year).nextLong());
  }

  private Draws(SplittableRandom random) {
    this.random = random;
  }

  /** Separate numbers, for a method that cannot say how many it will take. */
  public Draws split() {
    return new Draws(new SplittableRandom(random.nextLong()));
  }

  /** Above 0, and at most 1. */
  public double uniform() {
    return 1 - random.nextDouble();
  }

  /** By Marsaglia's polar method: the JDK's own method may change from one version to the next. */
  public double normal() {
    if (!Double.isNaN(spare)) {
      double kept = spare;
      spare = Double.NaN;
      return kept;
    }
    while (true) {
      double u = 2 * random.nextDouble() - 1;
      double v = 2 * random.nextDouble() - 1;
      double radius = u * u + v * v;
      if (radius > 0 && radius < 1) {
        double scale = Math.sqrt(-2 * Math.log(radius) / radius);
        spare = v * scale;
        return u * scale;
      }
    }
  }
}
