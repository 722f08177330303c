package dev.halley.models;

import dev.halley.models.internal.Synthetic;
import java.util.List;

/** One afns fit to generated data, for the tests of every module. */
public final class Fixtures {
  public static final Model AFNS = Models.standard().named("afns");
  public static final Grid MALE = Synthetic.male();

  /** To {@link #MALE} in 1970-2009. */
  public static final Fit FIT = AFNS.fit(years(MALE, 1970, 2009), ModelSettings.DEFAULT);

  private Fixtures() {}

  /** On ages 50-99. */
  public static List<Grid> years(Grid grid, int first, int last) {
    return List.of(grid.select(new Range(50, 99), new Range(first, last)));
  }
}
