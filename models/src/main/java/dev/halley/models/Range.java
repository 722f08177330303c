package dev.halley.models;

import java.util.Optional;
import java.util.stream.IntStream;

/** The whole numbers from {@code first} to {@code last}, both included: ages or years. */
public record Range(int first, int last) {
  public Range {
    if (first > last) {
      throw new IllegalArgumentException(
          "the range " + first + "-" + last + " ends before it starts");
    }
  }

  /** Reads {@code 50-99}, or a single number. */
  public static Range parse(String text) {
    String[] ends = text.split("-", -1);
    try {
      if (ends.length <= 2) {
        return new Range(
            Integer.parseInt(ends[0].strip()), Integer.parseInt(ends[ends.length - 1].strip()));
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(notARange(text), e);
    }
    throw new IllegalArgumentException(notARange(text));
  }

  private static String notARange(String text) {
    return "'" + text + "' is not a range; write it as 50-99";
  }

  public int size() {
    return last - first + 1;
  }

  public boolean contains(int value) {
    return first <= value && value <= last;
  }

  public Optional<Range> intersect(Range other) {
    int from = Math.max(first, other.first);
    int to = Math.min(last, other.last);
    return from <= to ? Optional.of(new Range(from, to)) : Optional.empty();
  }

  /** The smallest range that holds both. */
  public Range span(Range other) {
    return new Range(Math.min(first, other.first), Math.max(last, other.last));
  }

  public IntStream stream() {
    return IntStream.rangeClosed(first, last);
  }

  @Override
  public String toString() {
    return first == last ? Integer.toString(first) : first + "-" + last;
  }
}
