package dev.halley.pricing;

import java.time.LocalDate;

/** Places payments, which fall on 1 January, against the valuation date. */
record Timeline(LocalDate date, Curve curve) {
  /** The part of the valuation date's year that has passed. */
  double elapsed() {
    return (date.getDayOfYear() - 1.0) / date.lengthOfYear();
  }

  /** A payment on the valuation date itself is still to be made. */
  int firstPaymentYear() {
    return date.getDayOfYear() == 1 ? date.getYear() : date.getYear() + 1;
  }

  double discount(int year) {
    return curve.discount(year - date.getYear() - elapsed());
  }
}
