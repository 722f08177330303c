package dev.halley.pricing;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Forecast;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.math.Draws;
import dev.halley.models.internal.math.Matrices;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a book on the central forecast and on its paths, and keeps what the measures need. */
final class Simulation {
  /** Small enough that a block's factors stay in the processor's cache. */
  private static final int BLOCK = 200;

  /** Blocks run side by side in waves, and are gathered in order, so threads change no result. */
  private static final int WAVE = 16;

  /** Cells times paths: a few seconds, so that no valuation outlasts a transaction. */
  private static final double MAX_WORK = 250e6;

  /** What a year of one forecast's draws costs, in cells. */
  private static final int DRAW_COST = 25;

  /** Sets the interest rate's draws apart from mortality's. */
  private static final long INTEREST_STREAM = 0x5bd1e995L;

  final Book book;
  final int paths;

  /** The longevity shock, the key ages, and for a cost of capital the shock from each year on. */
  final List<Shift> shifts = new ArrayList<>();

  /** By account. */
  final List<Outcome> outcomes = new ArrayList<>();

  /** On each path, how long a forecast's 65-year-olds live: the risk that has a price. */
  final Map<Forecast, double[]> longevity = new HashMap<>();

  private final boolean allMeasures;

  /** One account's results. Values are discounted. */
  static final class Outcome {
    final double[] runOff;

    /** The value once the next release is in. */
    double[] oneYear;

    final Map<Integer, Batches> cash = new TreeMap<>();
    double central;
    final Batches dv01 = new Batches();

    /** The change in value under each shift. */
    final List<Batches> effects;

    private Outcome(int paths, int shifts) {
      runOff = new double[paths];
      oneYear = new double[paths];
      effects = Stream.generate(Batches::new).limit(shifts).toList();
    }
  }

  private Simulation(Book book, boolean allMeasures) {
    this.book = book;
    this.allMeasures = allMeasures;
    paths = book.portfolio.scenarios();
    int year = book.timeline.date.getYear();
    shifts.add(Shift.shock(year));
    IntStream.range(0, Value.KEY_AGES.size()).forEach(key -> shifts.add(Shift.atKey(year, key)));
    if (book.portfolio.riskPrice().method() == RiskPrice.Method.COST_OF_CAPITAL) {
      int last = book.groups().keySet().stream().mapToInt(book::lastYear).max().orElseThrow();
      IntStream.rangeClosed(year, last).forEach(from -> shifts.add(Shift.shock(from)));
    }
    checkWork();
    book.accounts.forEach(account -> outcomes.add(new Outcome(paths, shifts.size())));
    if (EnumSet.of(RiskPrice.Method.SHARPE, RiskPrice.Method.WANG)
        .contains(book.portfolio.riskPrice().method())) {
      book.groups().keySet().forEach(forecast -> longevity.put(forecast, new double[paths]));
    }
  }

  /** Without {@code allMeasures}, only what present values need is worked out. */
  static Simulation run(Book book, boolean allMeasures) {
    Simulation simulation = new Simulation(book, allMeasures);
    simulation.central();
    int blocks = (simulation.paths + BLOCK - 1) / BLOCK;
    // Alone, because code that is not yet compiled runs several times slower on two threads than on
    // one.
    simulation.new Block(0).run().gather();
    for (int from = 1; from < blocks; from += WAVE) {
      IntStream.range(from, Math.min(blocks, from + WAVE))
          .parallel()
          .mapToObj(number -> simulation.new Block(number).run())
          .toList()
          .forEach(Block::gather);
    }
    if (allMeasures) {
      // An option's value next year is what its payoff is expected to be, given that year's view of
      // its annuity.
      for (Option option : book.options) {
        Outcome outcome = simulation.outcomes.get(option.account.index());
        outcome.oneYear = Regression.cubic(outcome.oneYear, outcome.runOff);
      }
    }
    return simulation;
  }

  /** The sum of the wanted accounts' paths in each group that has any. */
  Map<Forecast, double[]> byGroup(Predicate<Account> wanted, Function<Outcome, double[]> values) {
    Map<Forecast, double[]> sums = new LinkedHashMap<>();
    book.accounts.stream()
        .filter(wanted)
        .forEach(
            account ->
                Matrices.addScaled(
                    1,
                    values.apply(outcomes.get(account.index())),
                    sums.computeIfAbsent(account.forecast(), unused -> new double[paths])));
    return sums;
  }

  private void checkWork() {
    double cost =
        book.legs.stream().mapToDouble(Leg::cost).sum()
            + book.options.stream()
                .mapToDouble(option -> option.cost() * (1 + shiftsBefore(option).count() / 4.0))
                .sum()
            + book.groups().keySet().stream()
                .mapToDouble(
                    forecast ->
                        DRAW_COST
                            * Math.max(0, book.lastYear(forecast) - forecast.fittedYears().last()))
                .sum();
    if (cost * paths > MAX_WORK) {
      throw new PricingException(
          "the portfolio is too large for "
              + paths
              + " scenarios; use at most "
              + (long) (MAX_WORK / cost)
              + ", or split it");
    }
  }

  /** The shifts that can still move an option: once it expires, its annuity is fixed. */
  private IntStream shiftsBefore(Option option) {
    return IntStream.range(0, shifts.size())
        .filter(shift -> shifts.get(shift).fromYear() < option.expiryYear);
  }

  /** Linear legs have their sensitivities from the central forecast, where they cost no paths. */
  private void central() {
    Ledger shifted = Ledger.ofValues(1 + shifts.size());
    Ledger bumped = Ledger.withBumpedRates(1);
    for (Leg leg : book.legs) {
      leg.pay(new Deaths.Central(leg.account(), shifts), shifted);
      leg.pay(new Deaths.Central(leg.account(), shifts), bumped);
    }
    Ledger intrinsic = Ledger.ofValues(1);
    book.options.forEach(
        option -> option.pay(new Deaths.Central(option.account, shifts), intrinsic, null));
    for (Account account : book.accounts) {
      Outcome outcome = outcomes.get(account.index());
      double[] values = shifted.values(account);
      outcome.central = values[0] + intrinsic.values(account)[0];
      outcome.dv01.add(1, Batches.certain(bumped.values(account)[0] - values[0]));
      for (int shift = 0; shift < shifts.size(); shift++) {
        outcome.effects.get(shift).add(1, Batches.certain(values[shift + 1] - values[0]));
      }
    }
  }

  /** One block of paths. It writes only its own stretch of the shared arrays. */
  private final class Block {
    private final int number;
    private final int size;
    private final Ledger runOff;
    private final Ledger oneYear;

    /** Each option's changes in value, and the sums to which they belong. */
    private final List<Runnable> changes = new ArrayList<>();

    Block(int number) {
      this.number = number;
      size = Math.min(BLOCK, paths - number * BLOCK);
      runOff = allMeasures ? Ledger.withCash(size) : Ledger.ofValues(size);
      oneYear = Ledger.ofValues(size);
    }

    Block run() {
      book.groups().keySet().forEach(this::run);
      return this;
    }

    private void run(Forecast forecast) {
      int next = forecast.fittedYears().last() + 1;
      int lastYear = Math.max(next, book.lastYear(forecast));
      Scenarios scenarios =
          forecast.scenarios(
              book.portfolio.seed(),
              number,
              size,
              longevity.isEmpty() ? lastYear : Math.max(lastYear, next + Forecast.OLDEST_AGE - 65));
      Scenarios nextYear = scenarios.forecastAt(next);
      for (Leg leg : book.legs) {
        if (leg.account().forecast().equals(forecast)) {
          leg.pay(new Deaths.Simulated(scenarios, leg.account().member()), runOff);
          if (allMeasures) {
            leg.pay(new Deaths.Simulated(nextYear, leg.account().member()), oneYear);
          }
        }
      }
      book.options.stream()
          .filter(option -> option.account.forecast().equals(forecast))
          .forEach(option -> run(option, scenarios, nextYear));
      if (!longevity.isEmpty()) {
        System.arraycopy(
            PathWeights.longevity(forecast, scenarios),
            0,
            requireNonNull(longevity.get(forecast)),
            number * BLOCK,
            size);
      }
    }

    private void run(Option option, Scenarios scenarios, Scenarios nextYear) {
      Account account = option.account;
      Outcome outcome = outcomes.get(account.index());
      Deaths deaths = new Deaths.Remembered(new Deaths.Simulated(scenarios, account.member()));
      Draws draws = new Draws(book.portfolio.seed() ^ INTEREST_STREAM, number, option.expiryYear);
      double[] normals = DoubleStream.generate(draws::normal).limit(size).toArray();
      option.pay(deaths, runOff, normals);
      shiftsBefore(option)
          .filter(shift -> allMeasures || shift > Value.KEY_AGES.size())
          .forEach(
              shift ->
                  revalue(
                      option,
                      new Deaths.Shifted(deaths, account, shifts.get(shift)),
                      Ledger.ofValues(size),
                      normals,
                      outcome.effects.get(shift)));
      if (allMeasures) {
        revalue(option, deaths, Ledger.withBumpedRates(size), normals, outcome.dv01);
        Matrices.addScaled(
            1,
            option.underlying(new Deaths.Simulated(nextYear, account.member()), size),
            oneYear.values(account));
      }
    }

    private void revalue(
        Option option, Deaths deaths, Ledger ledger, double[] normals, Batches total) {
      option.pay(deaths, ledger, normals);
      double[] change = ledger.values(option.account);
      Matrices.addScaled(-1, runOff.values(option.account), change);
      Batches sums = Batches.of(change);
      changes.add(() -> total.add(1, sums));
    }

    void gather() {
      changes.forEach(Runnable::run);
      for (Account account : book.accounts) {
        Outcome outcome = outcomes.get(account.index());
        System.arraycopy(runOff.values(account), 0, outcome.runOff, number * BLOCK, size);
        System.arraycopy(oneYear.values(account), 0, outcome.oneYear, number * BLOCK, size);
        if (allMeasures) {
          runOff
              .cash(account)
              .forEach(
                  (year, sums) ->
                      outcome.cash.computeIfAbsent(year, unused -> new Batches()).add(1, sums));
        }
      }
    }
  }
}
