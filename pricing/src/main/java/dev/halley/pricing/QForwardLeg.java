package dev.halley.pricing;

import dev.halley.models.internal.math.ConstantForce;
import java.util.Arrays;

/** Both sides of a q-forward that has not settled. */
record QForwardLeg(int position, QForward terms, double discount) implements Leg {
  @Override
  public String population() {
    return terms.population();
  }

  @Override
  public int lastYear() {
    return terms.year();
  }

  @Override
  public long cost() {
    return 4L * terms.ages().size();
  }

  @Override
  public void pay(Rates rates, int paths, Ledger ledger) {
    double[] force = new double[paths];
    double[] index = new double[paths];
    for (int age = terms.ages().first(); age <= terms.ages().last(); age++) {
      rates.write(age, terms.year(), force);
      for (int path = 0; path < paths; path++) {
        index[path] += ConstantForce.deathProbability(force[path]) / terms.ages().size();
      }
    }
    double[] spread = Arrays.stream(index).map(q -> terms.fixedRate() - q).toArray();
    double notional = terms.fixedLeg().sign() * terms.notional();
    ledger.of(position).pay(terms.year() + 1, notional, discount, spread, SurvivalLeg.sum(spread));
    ledger.indexOf(position).pay(terms.year(), 1, 1, index, SurvivalLeg.sum(index));
  }
}
