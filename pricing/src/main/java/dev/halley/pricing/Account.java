package dev.halley.pricing;

import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/** Gathers the cash flows of a position or a total, one block of paths after another. */
final class Account {
  private final Variance variance = new Variance();
  private final Map<Integer, Double> cashFlows = new TreeMap<>();
  private double sum;
  private double[] block = new double[0];

  void openBlock(int paths) {
    block = new double[paths];
  }

  /** Pays {@code amount} times each path's index, whose sum over the block is {@code indexSum}. */
  void pay(int year, double amount, double discount, double[] index, double indexSum) {
    double discounted = amount * discount;
    double[] values = block;
    for (int path = 0; path < values.length; path++) {
      values[path] += discounted * index[path];
    }
    cashFlows.merge(year, amount * indexSum, Double::sum);
  }

  /** Closes the block, and adds its paths to the open blocks of the totals. */
  void closeBlock(Account... totals) {
    for (int path = 0; path < block.length; path++) {
      sum += block[path];
      variance.increment(block[path]);
      for (Account total : totals) {
        total.block[path] += block[path];
      }
    }
  }

  /** For a total, once all blocks are closed. */
  void addCashFlowsOf(Account part) {
    part.cashFlows.forEach((year, amount) -> cashFlows.merge(year, amount, Double::sum));
  }

  double mean() {
    return sum / variance.getN();
  }

  Value value(double bestEstimate) {
    long paths = variance.getN();
    Map<Integer, Double> expected = new TreeMap<>(cashFlows);
    expected.replaceAll((year, amount) -> amount / paths);
    return new Value(
        new Estimate(mean(), Math.sqrt(variance.getResult() / paths)), bestEstimate, expected);
  }
}
