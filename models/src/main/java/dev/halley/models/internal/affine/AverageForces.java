package dev.halley.models.internal.affine;

import dev.halley.models.Grid;
import dev.halley.models.ModelSettings;
import dev.halley.models.Range;
import java.util.Arrays;

/** What an affine model observes: each year's running mean of the rates over age. */
final class AverageForces {
  final Range ages;
  final Range years;

  /** By year and term. A year's column ends at its first gap; NaN fills the rest. */
  final double[][] columns;

  final double[] weights;

  AverageForces(Grid grid, Range ages, Range years, ModelSettings settings) {
    this.ages = ages;
    this.years = years;
    columns = new double[years.size()][ages.size()];
    weights = years.stream().mapToDouble(settings::weight).toArray();
    for (int t = 0; t < columns.length; t++) {
      double sum = 0;
      for (int term = 0; term < ages.size(); term++) {
        sum += grid.rate(ages.first() + term, years.first() + t);
        columns[t][term] = sum / (term + 1);
      }
    }
  }

  /** The number of cells that a filter takes from the year at that index. */
  int cells(int t) {
    return weights[t] == 0 ? 0 : (int) Arrays.stream(columns[t]).filter(Double::isFinite).count();
  }
}
