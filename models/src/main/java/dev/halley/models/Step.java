package dev.halley.models;

/** A fit that has taken in one more year, and how that year compared with its forecast. */
public record Step(Fit fit, Innovation innovation) {}
