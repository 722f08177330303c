package dev.halley.pricing;

/** Discounts payments to the valuation date. */
public sealed interface Curve {
  /** The value of 1 paid that many years after the valuation date. */
  double discount(double years);

  /** One rate for all terms, compounded yearly. */
  record Flat(double rate) implements Curve {
    public Flat {
      Checks.fraction("interest rate", rate, -0.1, 0.5);
    }

    @Override
    public double discount(double years) {
      return Math.pow(1 + rate, -years);
    }
  }
}
