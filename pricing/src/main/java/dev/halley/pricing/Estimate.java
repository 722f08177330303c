package dev.halley.pricing;

/** A figure with its Monte Carlo standard error, which is 0 if nothing in it is simulated. */
public record Estimate(double value, double standardError) {}
