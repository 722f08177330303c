package dev.halley.models;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * How one model did in a {@link Backtest}. A case is one population at one origin.
 *
 * @param horizon the last horizon, in years
 * @param cases those that the model ran
 * @param failures those that it could not run
 */
public record BacktestResult(int horizon, List<Case> cases, List<Failure> failures) {
  /**
   * One forecast year of a case. All but the error are of the sum of survival probabilities, and
   * NaN if a cell of that sum is missing.
   *
   * @param covered 1 if the 95% interval held the outcome, and 0 if not
   */
  public record Outcome(int horizon, double error, double covered, double width, double crps) {}

  /** A case with the horizons that have data. */
  public record Case(String population, int origin, List<Outcome> outcomes) {
    public Case {
      outcomes = List.copyOf(outcomes);
    }
  }

  /** A case that was not run, and why. */
  public record Failure(String population, int origin, String cause) {}

  /** Means over cases; NaN where there is nothing to average. Width and CRPS are in years. */
  public record Score(
      int cases,
      double meanAbsLogError,
      double coverage95,
      double meanIntervalWidth,
      double crps) {}

  public BacktestResult {
    cases = List.copyOf(cases);
    failures = List.copyOf(failures);
  }

  /** The error over all horizons, with the coverage, width and CRPS of the last. */
  public Score overall() {
    Score last = at(horizon);
    return new Score(
        cases.size(),
        mean(outcomes(any -> true), Outcome::error),
        last.coverage95(),
        last.meanIntervalWidth(),
        last.crps());
  }

  /** The score of forecasts that many years ahead. */
  public Score at(int yearsAhead) {
    List<Outcome> outcomes = outcomes(ahead -> ahead == yearsAhead);
    return new Score(
        outcomes.size(),
        mean(outcomes, Outcome::error),
        mean(outcomes, Outcome::covered),
        mean(outcomes, Outcome::width),
        mean(outcomes, Outcome::crps));
  }

  /** Only the cases that the other model ran too, so that the two can be compared. */
  public BacktestResult sharedWith(BacktestResult other) {
    Set<Map.Entry<String, Integer>> shared =
        other.cases.stream().map(BacktestResult::key).collect(Collectors.toSet());
    return new BacktestResult(
        horizon, cases.stream().filter(one -> shared.contains(key(one))).toList(), List.of());
  }

  private static Map.Entry<String, Integer> key(Case one) {
    return Map.entry(one.population(), one.origin());
  }

  private List<Outcome> outcomes(IntPredicate horizons) {
    return cases.stream()
        .flatMap(one -> one.outcomes().stream())
        .filter(outcome -> horizons.test(outcome.horizon()))
        .toList();
  }

  private static double mean(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
    return outcomes.stream()
        .mapToDouble(figure)
        .filter(value -> !Double.isNaN(value))
        .average()
        .orElse(Double.NaN);
  }
}
