package dev.halley.models;

/**
 * What is known of one age in one year: deaths with exposure, or a rate alone. NaN marks the rest.
 *
 * @param exposure central exposure, in person-years
 * @param rate the central death rate m, per year; NaN where the exposure is zero
 */
public record Cell(double deaths, double exposure, double rate) {
  public static final Cell MISSING = new Cell(Double.NaN, Double.NaN, Double.NaN);

  public static Cell ofCounts(double deaths, double exposure) {
    if (Double.isNaN(deaths) || Double.isNaN(exposure)) {
      return MISSING;
    }
    // Adding zero turns -0.0 into 0.0, so that equal content compares equal.
    return new Cell(
        deaths + 0.0, exposure + 0.0, exposure > 0 ? deaths / exposure + 0.0 : Double.NaN);
  }

  public static Cell ofRate(double rate) {
    return new Cell(Double.NaN, Double.NaN, rate + 0.0);
  }

  public boolean hasCounts() {
    return !Double.isNaN(exposure);
  }

  /** Whether the publisher said nothing. A zero exposure is a statement, though it has no rate. */
  public boolean isMissing() {
    return !hasCounts() && Double.isNaN(rate);
  }
}
