package dev.halley.models;

/** What the year of a table means. */
public enum Basis {
  /** The calendar year in which the deaths occurred. */
  PERIOD,
  /** The year of birth. */
  COHORT
}
