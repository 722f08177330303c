package dev.halley.pricing;

/** A mean over simulated paths, with its Monte Carlo standard error. */
public record Estimate(double value, double standardError) {}
