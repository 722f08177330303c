package dev.halley.pricing;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Forecast;
import dev.halley.models.ModelException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns positions into legs. Model points of one cohort merge, so that cost follows cohorts and not
 * rows. Whatever the forecasts cannot serve is refused here, where the position is known.
 */
final class Legs {
  private final Timeline timeline;
  private final Map<String, Forecast> forecasts;
  private final Map<SurvivalLeg.Cohort, SurvivalLeg> cohorts = new LinkedHashMap<>();
  private final List<Leg> legs = new ArrayList<>();
  private final Set<Integer> live = new HashSet<>();

  Legs(List<Position> positions, Timeline timeline, Map<String, Forecast> forecasts) {
    this.timeline = timeline;
    this.forecasts = forecasts;
    for (int index = 0; index < positions.size(); index++) {
      Position position = positions.get(index);
      try {
        if (position.product() instanceof LifeAnnuity annuity) {
          add(index, annuity);
        } else {
          add(index, (QForward) position.product());
        }
      } catch (PricingException | ModelException e) {
        throw PricingException.inPosition(position.id(), e);
      }
    }
  }

  List<Leg> all() {
    return legs;
  }

  /** Whether the position has a payment on or after the valuation date. */
  boolean isLive(int position) {
    return live.contains(position);
  }

  private void add(int position, LifeAnnuity annuity) {
    Integer counted = annuity.countYear();
    int countYear = counted == null ? timeline.date().getYear() : counted;
    if (countYear > timeline.date().getYear()) {
      throw new PricingException(
          "its lives are counted in "
              + countYear
              + ", after the valuation date "
              + timeline.date());
    }
    double elapsed = counted == null ? timeline.elapsed() : 0;
    Map<SurvivalLeg.Cohort, Double> benefits = new LinkedHashMap<>();
    for (ModelPoint point : annuity.modelPoints()) {
      benefits.merge(
          new SurvivalLeg.Cohort(point.population(), point.birthYear(), countYear, elapsed),
          annuity.direction().sign() * point.amount() * point.count(),
          Double::sum);
    }
    benefits.forEach((cohort, benefit) -> add(position, annuity, cohort, benefit));
  }

  private void add(int position, LifeAnnuity annuity, SurvivalLeg.Cohort cohort, double benefit) {
    try {
      requireRate(cohort.population(), cohort.countYear() - cohort.birthYear(), cohort.countYear());
      for (int year = cohort.countYear() + 1; year < cohort.lastYear(); year++) {
        requireRate(cohort.population(), year - cohort.birthYear(), year);
      }
    } catch (ModelException e) {
      throw new PricingException(
          "for " + cohort.population() + " born in " + cohort.birthYear() + ", " + e.getMessage());
    }
    // In arrears, a payment on the valuation date is for a year that has gone.
    int lag = annuity.timing() == LifeAnnuity.Timing.ARREARS ? 1 : 0;
    int first =
        Math.max(
            cohort.birthYear() + annuity.startAge() + lag,
            Math.max(timeline.firstPaymentYear(), timeline.date().getYear() + lag));
    for (int year = first; year <= cohort.lastYear(); year++) {
      double growth = Math.pow(1 + annuity.escalation(), year - lag - cohort.countYear());
      legOf(cohort).add(position, year, benefit * growth);
      live.add(position);
    }
  }

  private SurvivalLeg legOf(SurvivalLeg.Cohort cohort) {
    SurvivalLeg leg = cohorts.get(cohort);
    if (leg == null) {
      leg = new SurvivalLeg(cohort, timeline);
      cohorts.put(cohort, leg);
      legs.add(leg);
    }
    return leg;
  }

  private void add(int position, QForward forward) {
    if (forward.year() + 1 >= timeline.firstPaymentYear()) {
      forward.ages().stream()
          .forEach(age -> requireRate(forward.population(), age, forward.year()));
      legs.add(new QForwardLeg(position, forward, timeline.discount(forward.year() + 1)));
      live.add(position);
    }
  }

  private void requireRate(String population, int age, int year) {
    Forecast forecast = requireNonNull(forecasts.get(population));
    double rate = forecast.rate(forecast.indexOf(population), age, year);
    if (!Double.isFinite(rate)) {
      throw new ModelException("the rate at age " + age + " in " + year + " is " + rate);
    }
  }
}
