package dev.halley.models;

/** The level from which a projection starts at each age. */
public enum JumpOff {
  /** The fitted level, corrected by the residuals of the most recent years. */
  OBSERVED,
  /** The fitted level. */
  FITTED
}
