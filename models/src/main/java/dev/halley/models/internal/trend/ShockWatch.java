package dev.halley.models.internal.trend;

import dev.halley.models.Fit;
import dev.halley.models.Quantity;

/**
 * Tells sudden jumps in the general level from its ordinary moves. It keeps its own simple account
 * of that level, so that its verdicts are the same under any parameters, before and after a refit.
 */
final class ShockWatch {
  /** A jump starts above this many usual moves, and goes on while it is above the second figure. */
  private static final double ONSET = 3.5;

  private static final double CONTINUATION = 2;

  /** No smaller rise in log rates starts a jump, however calm the years before. */
  private static final double MIN_RISE = 0.07;

  /**
   * Mortality often falls sharply, and for good, after a hard winter; only a much larger fall is
   * suspect.
   */
  private static final double MIN_FALL = 0.15;

  /** A jump that outlasts this many years is the new level. */
  private static final int MAX_TRANSIENT_YEARS = 3;

  /** The weight of each ordinary year in the running pace and in the usual size of a move. */
  private static final double LEARNING = 0.08;

  private static final double USUAL_MOVE_AT_FIRST = 0.025;

  private static final String NAME = "shockWatch";

  /** What a year is. */
  enum Kind {
    ORDINARY,
    TRANSIENT,
    LASTING
  }

  /** What a year is, and its jump in log rates. */
  record Verdict(Kind kind, double jump) {
    static final Verdict ORDINARY = new Verdict(Kind.ORDINARY, 0);
  }

  private double level;
  private double pace;

  /** Zero until the first year with data. */
  private double usualSquare;

  private double yearsSinceLevel;

  /** The years for which the present jump has lasted, negative if it is a fall. */
  private double run;

  ShockWatch() {}

  ShockWatch(Fit fit) {
    double[] state = fit.state(NAME);
    level = state[0];
    pace = state[1];
    usualSquare = state[2];
    yearsSinceLevel = state[3];
    run = state[4];
  }

  Quantity quantity() {
    return new Quantity(
        NAME,
        "level, pace, mean squared move, years since the level, years of the jump",
        level,
        pace,
        usualSquare,
        yearsSinceLevel,
        run);
  }

  /** Takes the years in order. A year that the user has given a weight is never a jump. */
  Verdict judge(YearData data, boolean weighted) {
    yearsSinceLevel++;
    if (data.cells == 0 || data.weight < 1) {
      return Verdict.ORDINARY;
    }
    if (usualSquare == 0) {
      usualSquare = USUAL_MOVE_AT_FIRST * USUAL_MOVE_AT_FIRST + 2 * data.indexVariance;
      settle(data);
      return Verdict.ORDINARY;
    }
    double jump = data.index - level - pace * yearsSinceLevel;
    double moves =
        Math.abs(jump) / Math.sqrt(Math.max(usualSquare * yearsSinceLevel, data.indexVariance));
    boolean goesOn = run * jump > 0 && moves > CONTINUATION;
    if (weighted || !(goesOn || (moves > ONSET && (jump > MIN_RISE || jump < -MIN_FALL)))) {
      pace += LEARNING * jump / yearsSinceLevel;
      usualSquare += LEARNING * (jump * jump / yearsSinceLevel - usualSquare);
      settle(data);
      return Verdict.ORDINARY;
    }
    run = Math.copySign(Math.abs(run) + 1, jump);
    if (Math.abs(run) > MAX_TRANSIENT_YEARS) {
      settle(data);
      return new Verdict(Kind.LASTING, jump);
    }
    return new Verdict(Kind.TRANSIENT, jump);
  }

  private void settle(YearData data) {
    level = data.index;
    yearsSinceLevel = 0;
    run = 0;
  }
}
