package dev.halley.pricing;

import dev.halley.models.Forecast;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** How much of the liabilities' run-off variance the hedges remove, and could remove. */
final class HedgeAnalysis {
  private final Simulation simulation;
  private final Book book;
  private final Map<Forecast, double[]> liabilities;
  private final Spread unhedged;
  private final Map<Integer, Estimate> notionals = new HashMap<>();
  private final List<double[]> leastRisk = new ArrayList<>();

  HedgeAnalysis(Simulation simulation) {
    this.simulation = simulation;
    book = simulation.book;
    liabilities = simulation.byGroup(account -> !isHedge(account), outcome -> outcome.runOff);
    unhedged = new Spread(simulation.paths, liabilities.values());
    book.groups().forEach(this::optimise);
  }

  private boolean isHedge(Account account) {
    return book.product(account.position()) instanceof Hedge;
  }

  /** A hedge that only repeats those before it gets no notional. */
  private void optimise(Forecast forecast, List<Account> accounts) {
    List<Account> hedges =
        accounts.stream()
            .filter(this::isHedge)
            .filter(account -> !book.standings.get(account.position()).settled())
            .toList();
    Regression regression =
        new Regression(
            hedges.stream().map(this::runOff).toList(),
            liabilities.getOrDefault(forecast, new double[simulation.paths]));
    leastRisk.add(regression.residuals);
    for (int i = 0; i < hedges.size(); i++) {
      double held = ((Hedge) book.product(hedges.get(i).position())).notional();
      notionals.put(
          hedges.get(i).position(),
          new Estimate(0 - held * regression.coefficients[i], held * regression.standardErrors[i]));
    }
  }

  private double[] runOff(Account account) {
    return simulation.outcomes.get(account.index()).runOff;
  }

  /** Of the hedges that are wanted, together. */
  Optional<Estimate> effectiveness(Predicate<Account> wanted) {
    return unhedged.removedIn(
        new Spread(
            simulation.paths,
            simulation
                .byGroup(
                    account -> !isHedge(account) || wanted.test(account), outcome -> outcome.runOff)
                .values()));
  }

  Optional<Estimate> optimalEffectiveness() {
    return unhedged.removedIn(new Spread(simulation.paths, leastRisk));
  }

  Optional<Estimate> optimalNotional(int position) {
    return Optional.ofNullable(notionals.get(position));
  }
}
