package dev.halley.pricing;

import dev.halley.models.Range;
import dev.halley.models.internal.math.Matrices;
import java.util.List;

/** Payments that are linear in one population's survival or death probabilities. */
interface Leg {
  /** Any account on its population. */
  Account account();

  /** The last year whose rates it needs. */
  int lastYear();

  /** The work for one path, in cells. */
  double cost();

  void pay(Deaths deaths, Ledger ledger);

  /** Payments that depend on nothing. */
  record Certain(Account account, Claim claim) implements Leg {
    @Override
    public int lastYear() {
      return 0;
    }

    @Override
    public double cost() {
      return 1;
    }

    @Override
    public void pay(Deaths deaths, Ledger ledger) {
      Claim.pay(List.of(claim), Survivors.all(ledger.paths), ledger);
    }
  }

  /** A claim on the mean death probability of some ages in one year. */
  record OnDeaths(Account account, Range ages, int lastYear, Claim claim) implements Leg {
    @Override
    public double cost() {
      return ages.size();
    }

    @Override
    public void pay(Deaths deaths, Ledger ledger) {
      double[] q = new double[ledger.paths];
      double[] index = new double[ledger.paths];
      for (int age = ages.first(); age <= ages.last(); age++) {
        deaths.write(age, lastYear, q);
        Matrices.addScaled(1.0 / ages.size(), q, index);
      }
      Claim.pay(List.of(claim), index, ledger);
    }
  }
}
