package dev.halley.models.internal.affine;

import dev.halley.models.Basis;
import dev.halley.models.Grid;
import dev.halley.models.ModelSettings;
import dev.halley.models.Range;
import dev.halley.models.internal.cohort.Diagonals;
import java.util.Arrays;

/**
 * What an affine model observes: running means of the rates over age, in columns. A column is a
 * calendar year on the period basis, and a cohort on the cohort basis.
 */
final class AverageForces {
  final boolean cohorts;
  final Range ages;

  /** The calendar year of each column's first term. On the cohort basis the first has a rate. */
  final Range years;

  /** By column and term. A column ends at its first gap; NaN fills the rest. */
  final double[][] columns;

  final double[] weights;

  /** Along a cohort, a year of no weight is a gap, and any other counts in full. */
  AverageForces(Grid grid, Range ages, Range span, ModelSettings settings) {
    this.ages = ages;
    cohorts = settings.basis() == Basis.COHORT;
    Diagonals diagonals = new Diagonals(grid, ages, span);
    int first =
        span.stream()
            .filter(
                year ->
                    !cohorts || (settings.weight(year) > 0 && grid.rate(ages.first(), year) >= 0))
            .findFirst()
            .orElse(span.first());
    years = new Range(first, span.last());
    columns = new double[years.size()][ages.size()];
    weights = years.stream().mapToDouble(year -> cohorts ? 1 : settings.weight(year)).toArray();
    for (int t = 0; t < columns.length; t++) {
      int year = first + t;
      double sum = 0;
      for (int term = 0; term < ages.size(); term++) {
        if (cohorts) {
          sum +=
              settings.weight(year + term) > 0
                  ? diagonals.rate(year - ages.first(), term)
                  : Double.NaN;
        } else {
          sum += grid.rate(ages.first() + term, year);
        }
        columns[t][term] = sum / (term + 1);
      }
    }
  }

  /** The number of cells that a filter takes from the column at that index. */
  int cells(int t) {
    return weights[t] == 0 ? 0 : (int) Arrays.stream(columns[t]).filter(Double::isFinite).count();
  }
}
