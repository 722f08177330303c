package dev.halley.pricing;

import dev.halley.models.Range;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Liabilities and hedges, and how to simulate them.
 *
 * @param valuationDate null for 1 January after the last observed year
 */
public record Portfolio(
    List<Position> positions, @Nullable LocalDate valuationDate, int scenarios, long seed) {
  // These keep a portfolio and its valuation within one record each.
  private static final Range POSITIONS = new Range(1, 500);
  private static final Range MODEL_POINTS = new Range(0, 20_000);
  private static final Range SCENARIOS = new Range(2, 100_000);

  public Portfolio {
    positions = List.copyOf(positions);
    Checks.within("number of positions", positions.size(), POSITIONS);
    Checks.within("number of scenarios", scenarios, SCENARIOS);
    if (valuationDate != null) {
      Checks.year("year of the valuation date", valuationDate.getYear());
    }
    Set<String> ids = new HashSet<>();
    int modelPoints = 0;
    for (Position position : positions) {
      if (!ids.add(position.id())) {
        throw new PricingException("two positions have the id '" + position.id() + "'");
      }
      if (position.product() instanceof LifeAnnuity annuity) {
        modelPoints += annuity.modelPoints().size();
      }
    }
    Checks.within("number of model points", modelPoints, MODEL_POINTS);
  }

  public Portfolio withValuationDate(LocalDate date) {
    return new Portfolio(positions, date, scenarios, seed);
  }

  /** Each once, in order of first use. */
  public List<String> populations() {
    return positions.stream()
        .flatMap(one -> one.product().populations().stream())
        .distinct()
        .toList();
  }
}
