package dev.halley.models;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A named parameter or state of a model: one number, or a vector of them. Immutable. */
public final class Quantity {
  private final String name;
  private final String unit;
  private final double[] values;

  /** The unit is {@code 1} for a pure number. */
  public Quantity(String name, String unit, double... values) {
    this.name = name;
    this.unit = unit;
    this.values = values.clone();
  }

  public String name() {
    return name;
  }

  public String unit() {
    return unit;
  }

  public double[] values() {
    return values.clone();
  }

  public boolean isFinite() {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quantity that
        && name.equals(that.name)
        && unit.equals(that.unit)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, unit, Arrays.hashCode(values));
  }

  @Override
  public String toString() {
    return name + "=" + Arrays.toString(values);
  }
}
