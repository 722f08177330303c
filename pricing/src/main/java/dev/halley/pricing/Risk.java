package dev.halley.pricing;

import java.util.List;

/**
 * How far a value can fall below its mean. Losses are positive, and discounted to the valuation
 * date. The risks of separate tracks are added, with no credit for diversification.
 *
 * @param standardDeviation of the value over the whole run-off
 * @param valueAtRisk at 99.5%, over the whole run-off
 * @param expectedShortfall the mean loss beyond that
 * @param oneYearValueAtRisk at 99.5%, of the value once the next release is in, the model's
 *     parameters held fixed
 * @param percentiles of the run-off value, from the 1st to the 99th
 */
public record Risk(
    Estimate standardDeviation,
    Estimate valueAtRisk,
    Estimate expectedShortfall,
    Estimate oneYearValueAtRisk,
    List<Double> percentiles) {
  public Risk {
    percentiles = List.copyOf(percentiles);
  }
}
