package dev.halley.models;

/**
 * How one year compared with the model's forecast of it. Both measures are taken on the factors and
 * not on the cells, whose misfit by age persists from year to year.
 *
 * @param size the root mean square of the standardised factor innovations: about 1 if the model
 *     holds
 * @param direction the standardised innovation of the general level of mortality: standard normal
 *     if the model holds, and positive if more people died than forecast
 * @param shock whether the model set the year aside as a transient jump
 */
public record Innovation(int year, double size, double direction, boolean shock) {}
