package dev.halley.pricing;

/** Whether the portfolio pays or receives. */
public enum Direction {
  PAY,
  RECEIVE;

  double sign() {
    return this == PAY ? -1 : 1;
  }
}
