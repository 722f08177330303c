package dev.halley.pricing;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Forecast;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Values portfolios on any model's scenarios. The same arguments give the same numbers. */
public final class Pricer {
  /** Small enough that a block's factors stay in the processor's cache. */
  private static final int BLOCK = 500;

  /** Cells times paths: a few seconds, so that no valuation outlasts a transaction. */
  private static final long MAX_WORK = 300_000_000;

  private final Portfolio portfolio;
  private final Map<String, Forecast> forecasts;
  private final Timeline timeline;
  private final Legs legs;

  private Pricer(Portfolio portfolio, Curve curve, Map<String, Forecast> forecasts) {
    this.portfolio = portfolio;
    this.forecasts = forecasts;
    int lastObserved = lastObservedYear();
    LocalDate date = portfolio.valuationDate();
    timeline = new Timeline(date == null ? LocalDate.of(lastObserved + 1, 1, 1) : date, curve);
    legs = new Legs(portfolio.positions(), timeline, forecasts);
    long cost = legs.all().stream().mapToLong(Leg::cost).sum();
    if (cost * portfolio.scenarios() > MAX_WORK) {
      throw new PricingException(
          "the portfolio is too large for "
              + portfolio.scenarios()
              + " scenarios; use at most "
              + MAX_WORK / cost
              + ", or split it");
    }
  }

  /**
   * Values every position or none.
   *
   * @param forecasts by population. Populations that are given the same forecast share its paths.
   *     Overlay it with {@link Forecast#withObserved}, so that published years count as published.
   * @throws PricingException naming the position, if one cannot be valued
   */
  public static PortfolioValue value(
      Portfolio portfolio, Curve curve, Map<String, Forecast> forecasts) {
    return new Pricer(portfolio, curve, forecasts).run();
  }

  private int lastObservedYear() {
    int last = Integer.MIN_VALUE;
    for (Position position : portfolio.positions()) {
      for (String population : position.product().populations()) {
        Forecast forecast = forecasts.get(population);
        if (forecast == null || !forecast.populations().contains(population)) {
          List<String> known =
              forecasts.values().stream()
                  .flatMap(one -> one.populations().stream())
                  .distinct()
                  .sorted()
                  .toList();
          throw PricingException.inPosition(
              position.id(),
              new PricingException(Spelling.unknown("population", population, known)));
        }
        last = Math.max(last, forecast.fittedYears().last());
      }
    }
    return last;
  }

  private PortfolioValue run() {
    Ledger central = central();
    Ledger simulated = simulate();
    List<PositionValue> values = new ArrayList<>();
    for (int index = 0; index < portfolio.positions().size(); index++) {
      Position position = portfolio.positions().get(index);
      Value value = simulated.of(index).value(central.of(index).mean());
      if (!Double.isFinite(value.presentValue().standardError())) {
        throw PricingException.inPosition(
            position.id(), new PricingException("the model's scenarios give no finite value"));
      }
      Optional<Estimate> fairRate =
          position.product().isHedge() && legs.isLive(index)
              ? Optional.of(simulated.indexOf(index).value(0).presentValue())
              : Optional.empty();
      values.add(new PositionValue(position, value, fairRate, !legs.isLive(index)));
    }
    return new PortfolioValue(
        timeline.date(),
        simulated.liabilities.value(central.liabilities.mean()),
        simulated.hedges.value(central.hedges.mean()),
        simulated.total.value(central.total.mean()),
        values);
  }

  /** The central forecast, as a block of one path. */
  private Ledger central() {
    Ledger ledger = new Ledger(portfolio.positions());
    ledger.openBlock(1);
    for (Leg leg : legs.all()) {
      Forecast forecast = requireNonNull(forecasts.get(leg.population()));
      int population = forecast.indexOf(leg.population());
      leg.pay((age, year, into) -> into[0] = forecast.rate(population, age, year), 1, ledger);
    }
    ledger.closeBlock();
    return ledger;
  }

  private Ledger simulate() {
    Ledger ledger = new Ledger(portfolio.positions());
    int lastYear = legs.all().stream().mapToInt(Leg::lastYear).max().orElse(0);
    for (int block = 0; block * BLOCK < portfolio.scenarios(); block++) {
      int number = block;
      int paths = Math.min(BLOCK, portfolio.scenarios() - block * BLOCK);
      Map<Forecast, Scenarios> drawn = new HashMap<>();
      ledger.openBlock(paths);
      for (Leg leg : legs.all()) {
        Forecast forecast = requireNonNull(forecasts.get(leg.population()));
        int population = forecast.indexOf(leg.population());
        Scenarios scenarios =
            drawn.computeIfAbsent(
                forecast, one -> one.scenarios(portfolio.seed(), number, paths, lastYear));
        leg.pay((age, year, into) -> scenarios.rates(population, age, year, into), paths, ledger);
      }
      ledger.closeBlock();
    }
    ledger.close();
    return ledger;
  }
}
