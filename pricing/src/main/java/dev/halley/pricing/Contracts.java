package dev.halley.pricing;

import dev.halley.models.ModelException;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * Enters one hedge in the book. A payment stays open until its date has passed and its last year is
 * published: nobody can settle on a table that is not out yet.
 */
final class Contracts {
  private final Book book;
  private final Account account;
  private final Timeline timeline;
  private final Claim fixedLeg;

  private boolean settled = true;

  /** NaN if a fixing is older than the observed rates at hand. */
  private double settledAmount;

  private double rateValue;

  Contracts(Book book, Account account) {
    this.book = book;
    this.account = account;
    timeline = book.timeline;
    fixedLeg = new Claim(account);
  }

  Book.Standing add(Hedge hedge) {
    if (hedge instanceof CallSpread spread) {
      return option(spread.expiryYear(), () -> new SpreadOption(account, spread, timeline));
    }
    if (hedge instanceof GuaranteedAnnuityOption guarantee) {
      return option(guarantee.expiryYear(), () -> new AnnuityOption(account, guarantee, timeline));
    }
    double fixedRate = 0;
    if (hedge instanceof QForward forward) {
      fixedRate = forward.fixedRate();
      qForward(forward);
    } else if (hedge instanceof SForward forward) {
      fixedRate = forward.fixedRate();
      double received = forward.fixedLeg().sign() * forward.notional();
      onIndex(forward.index(), forward.endYear(), -received, received * fixedRate, received);
    } else if (hedge instanceof LongevitySwap swap) {
      fixedRate = swap.margin();
      double received = swap.fixedLeg().sign() * swap.notional();
      for (int i = 0; i < swap.fixedRates().size(); i++) {
        double scheduled = received * swap.fixedRates().get(i);
        onIndex(
            swap.index(),
            swap.index().startYear() + i + 1,
            -received,
            scheduled * (1 + fixedRate),
            scheduled);
      }
    } else {
      LongevityBond bond = (LongevityBond) hedge;
      for (int year = bond.index().startYear() + 1; year <= bond.endYear(); year++) {
        onIndex(bond.index(), year, bond.direction().sign() * bond.notional(), 0, 0);
      }
    }
    book.legs.add(new Leg.Certain(account, fixedLeg));
    return new Book.Standing(
        settled,
        Double.isNaN(settledAmount) ? OptionalDouble.empty() : OptionalDouble.of(settledAmount),
        fixedRate,
        rateValue);
  }

  private Book.Standing option(int expiryYear, Supplier<Option> option) {
    if (isOpen(expiryYear)) {
      book.options.add(option.get());
    }
    return Book.Standing.of(account.isPublished(expiryYear - 1));
  }

  private void qForward(QForward forward) {
    double received = forward.fixedLeg().sign() * forward.notional();
    DoubleSupplier index =
        () ->
            forward.ages().stream()
                .mapToDouble(age -> account.q(age, forward.year()))
                .average()
                .orElseThrow();
    if (exchange(forward.year() + 1, -received, index, received * forward.fixedRate(), received)) {
      book.legs.add(
          new Leg.OnDeaths(
              account,
              forward.ages(),
              forward.year(),
              new Claim(account).add(-received, forward.year() + 1, timeline)));
    }
  }

  private void onIndex(
      SurvivorIndex index, int year, double floating, double fixed, double perFixedRate) {
    if (exchange(
        year,
        floating,
        () -> account.survival(index.birthYear(), index.startYear(), year),
        fixed,
        perFixedRate)) {
      book.onSurvivors(
          account,
          new SurvivalLeg.Cohort(index.population(), index.birthYear(), index.startYear()),
          floating,
          year,
          year);
    }
  }

  /**
   * Notes an exchange on 1 January of the year, and enters its fixed side. Returns whether it is
   * open.
   */
  private boolean exchange(
      int year, double floating, DoubleSupplier index, double fixed, double perFixedRate) {
    boolean open = isOpen(year);
    double amount;
    try {
      amount = fixed + floating * index.getAsDouble();
    } catch (ModelException | PricingException e) {
      // A payment that is long past may rest on years that have left the calibration.
      if (open) {
        throw e;
      }
      amount = Double.NaN;
    }
    settled &= account.isPublished(year - 1);
    settledAmount += account.isPublished(year - 1) ? amount : 0;
    if (open) {
      fixedLeg.add(fixed, year, timeline);
      rateValue += perFixedRate * timeline.discount(year).factor();
    }
    return open;
  }

  private boolean isOpen(int paymentYear) {
    return paymentYear >= timeline.now || !account.isPublished(paymentYear - 1);
  }
}
