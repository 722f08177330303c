package dev.halley.models.internal.ou;

import dev.halley.models.ModelSettings;
import dev.halley.models.internal.cohort.Diagonals;
import java.util.Arrays;

/**
 * One cohort's observed survival from the first age. A missing year drops out of it, and one of
 * less weight counts in part.
 */
final class Generation {
  final int born;

  /** By term, up to the last that is observed; the weight is 0 for a missing one. */
  final double[] weights;

  final double[] hazard;
  final double[] survival;
  final int cells;

  Generation(Diagonals data, int born, ModelSettings settings) {
    this.born = born;
    int terms = data.ages().size();
    while (terms > 0 && Double.isNaN(data.rate(born, terms - 1))) {
      terms--;
    }
    weights = new double[terms];
    hazard = new double[terms];
    survival = new double[terms];
    double sum = 0;
    for (int term = 0; term < terms; term++) {
      double rate = data.rate(born, term);
      weights[term] = Double.isNaN(rate) ? 0 : settings.weight(data.year(born, term));
      sum += weights[term] == 0 ? 0 : weights[term] * rate;
      hazard[term] = sum;
      survival[term] = Math.exp(-sum);
    }
    cells = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
  }
}
