package dev.halley.models;

/** The quantity whose errors a model's root mean square error is taken on. */
public enum ErrorScale {
  /** The logarithm of the death rate. Zero deaths count as half a death. */
  LOG_RATE,
  /** The mean of the death rates from the first fitted age up to each age. */
  AVERAGE_FORCE,
  /** The probability of surviving from the first age. */
  SURVIVAL
}
