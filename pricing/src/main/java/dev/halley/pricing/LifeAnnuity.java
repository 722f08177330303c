package dev.halley.pricing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Life annuities, paid each 1 January.
 *
 * @param startAge the first year of age that is paid for; 0 for an immediate annuity
 * @param escalation the yearly growth of the amounts, from the year in which the lives are counted
 * @param countYear the lives were counted on its 1 January, and have died at their population's
 *     rates since; null counts them at the valuation date
 */
public record LifeAnnuity(
    Direction direction,
    List<ModelPoint> modelPoints,
    int startAge,
    Timing timing,
    double escalation,
    @Nullable Integer countYear)
    implements Product {
  /** Whether a year is paid for at its start or, to those who survive it, at its end. */
  public enum Timing {
    ADVANCE,
    ARREARS
  }

  public LifeAnnuity {
    modelPoints = List.copyOf(modelPoints);
    if (modelPoints.isEmpty()) {
      throw new PricingException("the annuity has no model points");
    }
    Checks.age("start age", startAge);
    Checks.fraction("escalation", escalation, -0.2, 0.2);
    if (countYear != null) {
      Checks.year("count year", countYear);
    }
  }

  /** Level and in advance, on lives counted at the valuation date. */
  public static LifeAnnuity immediate(Direction direction, List<ModelPoint> modelPoints) {
    return new LifeAnnuity(direction, modelPoints, 0, Timing.ADVANCE, 0, null);
  }

  @Override
  public List<String> populations() {
    return modelPoints.stream().map(ModelPoint::population).distinct().toList();
  }

  @Override
  public boolean isHedge() {
    return false;
  }
}
