package dev.halley.pricing;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * A portfolio's value and risk at one date.
 *
 * @param hedgeEffectiveness the share of the liabilities' run-off variance that the hedges remove;
 *     empty if they have none
 * @param optimalEffectiveness the same with each hedge at its optimal notional
 * @param scenarioGroups the populations that share paths. Between groups there is no credit for
 *     diversification.
 */
public record PortfolioValue(
    LocalDate valuationDate,
    Value liabilities,
    Value hedges,
    Value total,
    List<PositionValue> positions,
    Optional<Estimate> hedgeEffectiveness,
    Optional<Estimate> optimalEffectiveness,
    List<List<String>> scenarioGroups) {
  public PortfolioValue {
    positions = List.copyOf(positions);
    scenarioGroups = scenarioGroups.stream().map(List::copyOf).toList();
  }
}
