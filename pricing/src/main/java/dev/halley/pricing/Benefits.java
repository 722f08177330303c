package dev.halley.pricing;

import dev.halley.models.Forecast;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Enters the payments of one cohort of one liability in the book. */
final class Benefits {
  private final Book book;
  private final Account account;
  private final SurvivalLeg.Cohort cohort;
  private final double amount;
  private final double now;

  /** The year on whose 1 January nobody is left. */
  private final int extinct;

  private boolean live;

  private Benefits(Book book, Account account, SurvivalLeg.Cohort cohort, double amount) {
    this.book = book;
    this.account = account;
    this.cohort = cohort;
    this.amount = amount;
    now = book.timeline.now;
    extinct = cohort.birthYear() + Forecast.OLDEST_AGE + 1;
    int counted = (int) cohort.counted();
    account.survival(cohort.birthYear(), counted, Math.max(counted + 1, extinct));
  }

  static Book.Standing add(Book book, Liability liability, List<Account> accounts) {
    Integer countYear = liability.countYear();
    double counted = countYear == null ? book.timeline.now : countYear;
    if (counted > book.timeline.now) {
      throw new PricingException(
          "its lives are counted in "
              + countYear
              + ", after the valuation date "
              + book.timeline.date);
    }
    boolean live = false;
    for (Account account : accounts) {
      Map<Integer, Double> byBirthYear = new TreeMap<>();
      liability.modelPoints().stream()
          .filter(point -> point.population().equals(account.population()))
          .forEach(
              point ->
                  byBirthYear.merge(
                      point.birthYear(), point.amount() * point.count(), Double::sum));
      for (Map.Entry<Integer, Double> lives : byBirthYear.entrySet()) {
        Benefits benefits =
            new Benefits(
                book,
                account,
                new SurvivalLeg.Cohort(account.population(), lives.getKey(), counted),
                liability.direction().sign() * lives.getValue());
        benefits.add(liability);
        live |= benefits.live;
      }
    }
    return Book.Standing.of(!live);
  }

  private void add(Liability liability) {
    if (liability instanceof LifeAnnuity annuity) {
      annuity(annuity);
    } else if (liability instanceof PureEndowment endowment) {
      int year = endowment.expiry().yearFor(cohort.birthYear());
      if (year >= now) {
        pay(amount, year, year);
      }
    } else {
      assurance((TermAssurance) liability);
    }
  }

  private void annuity(LifeAnnuity annuity) {
    int periods = annuity.frequency() == LifeAnnuity.Frequency.MONTHLY ? 12 : 1;
    boolean arrears = annuity.timing() == LifeAnnuity.Timing.ARREARS;
    for (int year = Math.max((int) now, cohort.birthYear() + annuity.startAge());
        year < extinct;
        year++) {
      double payment =
          amount / periods * Math.pow(1 + annuity.escalation(), year - (int) cohort.counted());
      for (int period = 0; period < periods; period++) {
        double time = year + (period + (arrears ? 1.0 : 0.0)) / periods;
        // In arrears, a payment on the valuation date is for a period that has gone.
        if (arrears ? time > now : time >= now) {
          pay(payment, time, time);
        }
      }
    }
  }

  private void assurance(TermAssurance assurance) {
    for (int year = (int) now;
        year < Math.min(extinct, assurance.expiry().yearFor(cohort.birthYear()));
        year++) {
      pay(amount, Math.max(year, cohort.counted()), year + 1);
      pay(-amount, year + 1, year + 1);
    }
  }

  private void pay(double payment, double aliveAt, double paidAt) {
    live = true;
    book.onSurvivors(account, cohort, payment, aliveAt, paidAt);
  }
}
