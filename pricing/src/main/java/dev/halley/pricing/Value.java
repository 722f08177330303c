package dev.halley.pricing;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What some positions are worth to the portfolio: what it pays is negative.
 *
 * @param presentValue the mean of the discounted cash flows over the paths
 * @param bestEstimate the discounted cash flows on the central forecast
 * @param cashFlows expected and not discounted, by year of payment
 */
public record Value(Estimate presentValue, double bestEstimate, Map<Integer, Double> cashFlows) {
  public Value {
    cashFlows = Collections.unmodifiableMap(new TreeMap<>(cashFlows));
  }
}
