package dev.halley.pricing;

import java.time.LocalDate;
import java.util.List;

/** A portfolio's value, in total and by position in the portfolio's order. */
public record PortfolioValue(
    LocalDate valuationDate,
    Value liabilities,
    Value hedges,
    Value total,
    List<PositionValue> positions) {
  public PortfolioValue {
    positions = List.copyOf(positions);
  }
}
