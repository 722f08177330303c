package dev.halley.models.internal.cohort;

import dev.halley.models.Grid;
import dev.halley.models.Range;

/**
 * A grid by calendar year, read along the lives of the cohorts that reach its first age in its
 * years.
 */
public record Diagonals(Grid grid, Range ages, Range years) {
  /** By year of birth. */
  public Range cohorts() {
    return new Range(years.first() - ages.first(), years.last() - ages.first());
  }

  /** The calendar year of the cohort's term; term 0 is at the first age. */
  public int year(int cohort, int term) {
    return cohort + ages.first() + term;
  }

  /** NaN if the cell is missing, or lies after the last year. */
  public double rate(int cohort, int term) {
    return years.contains(year(cohort, term))
        ? grid.rate(ages.first() + term, year(cohort, term))
        : Double.NaN;
  }
}
