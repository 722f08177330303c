package dev.halley.models;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The ages and years of the history that a fit uses.
 *
 * @param ages null for the model's default ages, as far as the data cover them
 * @param years null for the latest {@code length} years
 */
public record Window(@Nullable Range ages, @Nullable Range years, int length) {
  public static final Window DEFAULT = new Window(null, null, 40);

  public Window {
    if (length < 1) {
      throw new ModelException("the window is " + length + " years; it must be at least 1");
    }
  }

  /**
   * Cuts the histories to one set of ages and years.
   *
   * @throws ModelException if they do not cover the ages, or are too short for the model
   */
  public List<Grid> select(ModelInfo model, List<Grid> histories) {
    Range wanted = ages == null ? model.defaultAges() : ages;
    Range chosen = years;
    if (chosen == null) {
      int last = covered(histories, wanted, span(histories), false).last();
      chosen = new Range(last - length + 1, last);
    }
    Range usedYears = covered(histories, wanted, chosen, false);
    Range usedAges = covered(histories, wanted, usedYears, true);
    if (ages != null && !usedAges.equals(ages)) {
      throw new ModelException(
          names(histories) + " has rates for ages " + usedAges + " only, not " + ages);
    }
    long count =
        usedYears.stream()
            .filter(year -> hasRate(histories, usedAges, new Range(year, year)))
            .count();
    if (count < model.minimumYears()) {
      throw new ModelException(
          model.name()
              + " needs "
              + model.minimumYears()
              + " years of history, and "
              + names(histories)
              + " has "
              + count
              + " in "
              + usedYears);
    }
    return histories.stream().map(grid -> grid.select(usedAges, usedYears)).toList();
  }

  /** From the first to the last of the ages, or of the years, that have a rate. */
  private static Range covered(List<Grid> grids, Range ages, Range years, boolean byAge) {
    int[] found =
        (byAge ? ages : years)
            .stream()
                .filter(
                    i ->
                        byAge
                            ? hasRate(grids, new Range(i, i), years)
                            : hasRate(grids, ages, new Range(i, i)))
                .toArray();
    if (found.length == 0) {
      throw new ModelException(
          names(grids)
              + " has no rates for ages "
              + ages
              + " in "
              + years
              + "; the data cover ages "
              + grids.get(0).ages()
              + " in "
              + span(grids));
    }
    return new Range(found[0], found[found.length - 1]);
  }

  private static boolean hasRate(List<Grid> grids, Range ages, Range years) {
    for (Grid grid : grids) {
      for (int year = years.last(); year >= years.first(); year--) {
        for (int age = ages.first(); age <= ages.last(); age++) {
          if (!Double.isNaN(grid.rate(age, year))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static Range span(List<Grid> grids) {
    return grids.stream()
        .map(Grid::years)
        .reduce(Range::span)
        .orElseThrow(() -> new ModelException("there are no data to fit"));
  }

  private static String names(List<Grid> grids) {
    return grids.stream().map(Grid::population).collect(Collectors.joining(" with "));
  }
}
