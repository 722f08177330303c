package dev.halley.models;

/**
 * A fit's rates on the model's own ages, by calendar year whatever the basis. Populations are
 * indexed as in {@link Fit#populations}. Safe for use by several threads.
 */
public interface Projection {
  /** The ages that the model can project. */
  Range ages();

  /** The calendar years that have fitted rates. Later years are projected. */
  Range fittedYears();

  /** The central death rate m: fitted, or the central forecast from the chosen jump-off. */
  double rate(int population, int age, int year);

  /**
   * One block of paths, up to {@code lastYear}. The draws behind a path depend on the seed, the
   * block and the calendar year alone, so successive fits see common random numbers.
   */
  Scenarios scenarios(long seed, int block, int paths, int lastYear);
}
