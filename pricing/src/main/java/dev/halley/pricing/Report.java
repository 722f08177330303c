package dev.halley.pricing;

import dev.halley.models.Forecast;
import dev.halley.models.internal.math.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns a simulation into the figures of positions and totals. Each figure is that of a set of
 * accounts.
 */
final class Report {
  private final Simulation simulation;
  private final Book book;
  private final int paths;
  private final Map<Forecast, double[]> weights = new HashMap<>();

  Report(Simulation simulation) {
    this.simulation = simulation;
    book = simulation.book;
    paths = simulation.paths;
    simulation.longevity.forEach(
        (forecast, years) ->
            weights.put(forecast, PathWeights.of(book.portfolio.riskPrice(), years)));
    for (Account account : book.accounts) {
      if (!Double.isFinite(StatUtils.sumSq(simulation.outcomes.get(account.index()).runOff))) {
        throw PricingException.inPosition(
            book.portfolio.positions().get(account.position()).id(),
            new PricingException("the model's scenarios give no finite value"));
      }
    }
  }

  Map<String, Double> presentValues() {
    Map<String, Double> values = new LinkedHashMap<>();
    List<Position> positions = book.portfolio.positions();
    IntStream.range(0, positions.size())
        .forEach(
            index ->
                values.put(
                    positions.get(index).id(),
                    presentValue(account -> account.position() == index).value()));
    return values;
  }

  PortfolioValue portfolio() {
    HedgeAnalysis analysis = new HedgeAnalysis(simulation);
    Predicate<Account> isHedge = account -> book.product(account.position()) instanceof Hedge;
    return new PortfolioValue(
        book.timeline.date,
        value(isHedge.negate()),
        value(isHedge),
        value(account -> true),
        IntStream.range(0, book.portfolio.positions().size())
            .parallel()
            .mapToObj(index -> position(index, analysis))
            .toList(),
        analysis.effectiveness(isHedge),
        analysis.optimalEffectiveness(),
        book.groups().values().stream()
            .map(
                accounts -> accounts.stream().map(Account::population).distinct().sorted().toList())
            .toList());
  }

  private PositionValue position(int index, HedgeAnalysis analysis) {
    Predicate<Account> own = account -> account.position() == index;
    Value value = value(own);
    Book.Standing standing = book.standings.get(index);
    Estimate present = value.presentValue();
    Optional<Estimate> fairRate =
        standing.rateValue() == 0
            ? Optional.empty()
            : Optional.of(
                new Estimate(
                    standing.fixedRate() - present.value() / standing.rateValue(),
                    present.standardError() / Math.abs(standing.rateValue())));
    return new PositionValue(
        book.portfolio.positions().get(index),
        value,
        fairRate,
        standing.settled(),
        standing.settledAmount(),
        book.product(index) instanceof Hedge ? analysis.effectiveness(own) : Optional.empty(),
        analysis.optimalNotional(index));
  }

  private Value value(Predicate<Account> wanted) {
    List<Account> accounts = book.accounts.stream().filter(wanted).toList();
    Map<Integer, Batches> cash = new TreeMap<>();
    accounts.forEach(
        account ->
            outcome(account)
                .cash
                .forEach(
                    (year, sums) ->
                        cash.computeIfAbsent(year, unused -> new Batches()).add(1, sums)));
    Map<Integer, Estimate> cashFlows = new TreeMap<>();
    cash.forEach((year, sums) -> cashFlows.put(year, sums.mean(paths)));
    Map<String, List<Estimate>> durations = new TreeMap<>();
    accounts.stream()
        .map(Account::population)
        .distinct()
        .forEach(
            population ->
                durations.put(
                    population,
                    IntStream.rangeClosed(1, Value.KEY_AGES.size())
                        .mapToObj(
                            shift ->
                                sum(
                                        wanted.and(
                                            account -> account.population().equals(population)),
                                        1 / Shift.KEY_BUMP,
                                        outcome -> outcome.effects.get(shift))
                                    .mean(paths))
                        .toList()));
    Map<Forecast, double[]> runOff = simulation.byGroup(wanted, outcome -> outcome.runOff);
    Risk risk =
        new Spread(paths, runOff.values())
            .risk(
                new Spread(paths, simulation.byGroup(wanted, outcome -> outcome.oneYear).values()));
    return new Value(
        presentValue(wanted),
        mean(runOff, Map.of()),
        accounts.stream().mapToDouble(account -> outcome(account).central).sum(),
        cashFlows,
        sum(wanted, 1, outcome -> outcome.dv01).mean(paths),
        sum(wanted, 1, outcome -> outcome.effects.get(0)).mean(paths),
        durations,
        risk);
  }

  private Estimate presentValue(Predicate<Account> wanted) {
    Estimate mean = mean(simulation.byGroup(wanted, outcome -> outcome.runOff), weights);
    return new Estimate(mean.value() + riskMargin(wanted), mean.standardError());
  }

  /** The mean over the paths, under the weights of the groups that have any. */
  private Estimate mean(Map<Forecast, double[]> groups, Map<Forecast, double[]> pathWeights) {
    double[] deviations = new double[paths];
    double mean = 0;
    for (Map.Entry<Forecast, double[]> group : groups.entrySet()) {
      double[] own = Spread.deviations(group.getValue());
      double[] weight = pathWeights.get(group.getKey());
      mean += StatUtils.mean(group.getValue());
      if (weight != null) {
        double premium = Matrices.dot(paths, own, 0, weight) / paths;
        mean += premium;
        Arrays.setAll(own, path -> weight[path] * (own[path] - premium));
      }
      Matrices.addScaled(1, own, deviations);
    }
    return Spread.estimate(mean, deviations);
  }

  /**
   * The cost of holding, through each year, the capital for the longevity shock from that year on.
   */
  private double riskMargin(Predicate<Account> wanted) {
    Timeline timeline = book.timeline;
    double margin = 0;
    for (int index = 1 + Value.KEY_AGES.size(); index < simulation.shifts.size(); index++) {
      int shift = index;
      int year = simulation.shifts.get(shift).fromYear();
      double from = Math.max(0, year - timeline.now);
      double to = year + 1 - timeline.now;
      double rate =
          book.portfolio.riskPrice().parameter()
              * (to - from)
              * timeline.curve.discount(to)
              / timeline.curve.discount(from);
      margin += sum(wanted, rate, outcome -> outcome.effects.get(shift)).mean(paths).value();
    }
    return margin;
  }

  private Batches sum(
      Predicate<Account> wanted, double weight, Function<Simulation.Outcome, Batches> figure) {
    Batches sum = new Batches();
    book.accounts.stream()
        .filter(wanted)
        .forEach(account -> sum.add(weight, figure.apply(outcome(account))));
    return sum;
  }

  private Simulation.Outcome outcome(Account account) {
    return simulation.outcomes.get(account.index());
  }
}
