package dev.halley.ingest.internal.curve;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the zero rates at which bonds with half-yearly coupons are worth par. */
final class ParBootstrap {
  private static final double COUPON_PERIOD = 0.5;

  /** Forward rates are sought within this of zero, by halving until no bit is left. */
  private static final double MAX_FORWARD = 2;

  private static final int HALVINGS = 80;

  private ParBootstrap() {}

  /**
   * The forward rate is constant between tenors, as in the curve that is priced on. Up to six
   * months a yield is simple interest. Empty if no rates fit.
   *
   * @param yields as fractions, by tenor in years
   * @return rates that are compounded yearly
   */
  static Optional<SortedMap<Double, Double>> zeroRates(SortedMap<Double, Double> yields) {
    NavigableMap<Double, Double> logDiscounts = new TreeMap<>(Map.of(0.0, 0.0));
    SortedMap<Double, Double> rates = new TreeMap<>();
    double last = 0;
    double atLast = 0;
    for (Map.Entry<Double, Double> bond : yields.entrySet()) {
      double tenor = bond.getKey();
      double low = -MAX_FORWARD;
      double high = MAX_FORWARD;
      for (int i = 0; i < HALVINGS; i++) {
        double forward = (low + high) / 2;
        logDiscounts.put(tenor, atLast - forward * (tenor - last));
        if (price(tenor, bond.getValue(), logDiscounts) > 1) {
          low = forward;
        } else {
          high = forward;
        }
      }
      if (low == -MAX_FORWARD || high == MAX_FORWARD) {
        return Optional.empty();
      }
      atLast -= low * (tenor - last);
      last = tenor;
      logDiscounts.put(tenor, atLast);
      rates.put(tenor, StrictMath.expm1(-atLast / tenor));
    }
    return Optional.of(rates);
  }

  private static double price(double tenor, double coupon, NavigableMap<Double, Double> logs) {
    double price = discount(tenor, logs);
    for (int back = 0; back * COUPON_PERIOD < tenor; back++) {
      double time = tenor - back * COUPON_PERIOD;
      price += coupon * Math.min(time, COUPON_PERIOD) * discount(time, logs);
    }
    return price;
  }

  private static double discount(double time, NavigableMap<Double, Double> logs) {
    Map.Entry<Double, Double> before = Objects.requireNonNull(logs.lowerEntry(time));
    Map.Entry<Double, Double> after = Objects.requireNonNull(logs.ceilingEntry(time));
    double share = (time - before.getKey()) / (after.getKey() - before.getKey());
    return StrictMath.exp(before.getValue() + share * (after.getValue() - before.getValue()));
  }
}
