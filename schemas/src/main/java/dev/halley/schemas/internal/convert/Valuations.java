package dev.halley.schemas.internal.convert;

import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationLineage;
import dev.halley.avro.ExpectedCashFlow;
import dev.halley.avro.PositionValuation;
import dev.halley.avro.Simulated;
import dev.halley.avro.Valuation;
import dev.halley.avro.ValueFigures;
import dev.halley.pricing.Estimate;
import dev.halley.pricing.PortfolioValue;
import dev.halley.pricing.PositionValue;
import dev.halley.pricing.Value;
import java.util.List;

/** The figures of a valuation as they travel. */
public final class Valuations {
  private Valuations() {}

  /** A valuation that still lacks its sequence number and lineage. */
  public static Valuation.Builder figures(PortfolioValue value) {
    return Valuation.newBuilder()
        .setValuationDate(value.valuationDate())
        .setLiabilities(figures(value.liabilities()))
        .setHedges(figures(value.hedges()))
        .setTotal(figures(value.total()))
        .setPositions(value.positions().stream().map(Valuations::position).toList());
  }

  public static CalibrationLineage lineage(Calibration calibration) {
    return new CalibrationLineage(
        calibration.getTrack(),
        calibration.getSequence(),
        calibration.getCause(),
        calibration.getRelease(),
        calibration.getFit().getYears().getLast(),
        calibration.getAwaitingRefit());
  }

  private static PositionValuation position(PositionValue value) {
    return new PositionValuation(
        value.position().id(),
        value.position().product().isHedge(),
        figures(value.value()),
        value.fairRate().map(Valuations::simulated).orElse(null),
        value.settled());
  }

  private static ValueFigures figures(Value value) {
    return new ValueFigures(
        simulated(value.presentValue()),
        value.bestEstimate(),
        value.cashFlows().entrySet().stream()
            .map(flow -> new ExpectedCashFlow(flow.getKey(), flow.getValue()))
            .toList(),
        List.of());
  }

  private static Simulated simulated(Estimate estimate) {
    return new Simulated(estimate.value(), estimate.standardError());
  }
}
