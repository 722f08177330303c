package dev.halley.pricing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the legs pay on one block of paths, by account. */
final class Ledger {
  final int paths;

  /** Whether zero rates are one basis point higher. */
  final boolean bumped;

  private final Map<Integer, double[]> values = new HashMap<>();
  private final @Nullable Map<Integer, Map<Integer, Batches>> cash;

  private Ledger(int paths, boolean bumped, boolean keepsCash) {
    this.paths = paths;
    this.bumped = bumped;
    cash = keepsCash ? new HashMap<>() : null;
  }

  static Ledger ofValues(int paths) {
    return new Ledger(paths, false, false);
  }

  static Ledger withCash(int paths) {
    return new Ledger(paths, false, true);
  }

  static Ledger withBumpedRates(int paths) {
    return new Ledger(paths, true, false);
  }

  boolean keepsCash() {
    return cash != null;
  }

  /** The account's discounted payments on each path. */
  double[] values(Account account) {
    return values.computeIfAbsent(account.index(), unused -> new double[paths]);
  }

  /** The account's payments by year. */
  Map<Integer, Batches> cash(Account account) {
    return requireNonNull(cash).computeIfAbsent(account.index(), unused -> new HashMap<>());
  }

  Batches cash(Account account, int year) {
    return cash(account).computeIfAbsent(year, unused -> new Batches());
  }
}
