package dev.halley.schemas.internal.convert;

import dev.halley.models.Range;
import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.function.IntToDoubleFunction;

/** A list of numbers that are kept unboxed, as a surface has 35,000 of them. */
final class Doubles extends AbstractList<Double> implements RandomAccess {
  private final double[] values;

  Doubles(Range range, IntToDoubleFunction value) {
    values = new double[range.size()];
    for (int index = 0; index < values.length; index++) {
      values[index] = value.applyAsDouble(range.first() + index);
    }
  }

  @Override
  public Double get(int index) {
    return values[index];
  }

  @Override
  public int size() {
    return values.length;
  }
}
