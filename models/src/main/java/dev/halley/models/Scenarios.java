package dev.halley.models;

/**
 * A block of simulated paths. It holds the factors and works rates out on demand, one cell across
 * all its paths at a time. Not for use by several threads.
 */
public interface Scenarios {
  int paths();

  /** Writes each path's central death rate m, for a year after the fitted ones. */
  void rates(int population, int age, int year, double[] into);

  /**
   * The same paths as they would be seen once {@code year} is published: realised up to that year,
   * and from then on the central forecast that the model would make, its parameters held fixed.
   */
  Scenarios forecastAt(int year);
}
