package dev.halley.pricing;

import dev.halley.models.internal.math.Matrices;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/** What one account is paid for each 1 of some index, at any number of times. */
final class Claim {
  private final Account account;
  private final Map<Integer, Double> byYear = new TreeMap<>();
  private double discounted;
  private double bumped;

  Claim(Account account) {
    this.account = account;
  }

  Claim add(double amount, double time, Timeline timeline) {
    Timeline.Discount discount = timeline.discount(time);
    discounted += amount * discount.factor();
    bumped += amount * discount.bumped();
    byYear.merge(timeline.cashYear(time), amount, Double::sum);
    return this;
  }

  /** Credits each path with the claim times its index. */
  static void pay(Collection<Claim> claims, double[] index, Ledger ledger) {
    Batches sums = ledger.keepsCash() && !claims.isEmpty() ? Batches.of(index) : null;
    for (Claim claim : claims) {
      Matrices.addScaled(
          ledger.bumped ? claim.bumped : claim.discounted, index, ledger.values(claim.account));
      if (sums != null) {
        claim.byYear.forEach((year, amount) -> ledger.cash(claim.account, year).add(amount, sums));
      }
    }
  }
}
