package dev.halley.calibrator.internal;

import java.util.ArrayList;
import java.util.List;

/** Lists that keep only their latest entries. */
final class Recent {
  private Recent() {}

  static <T> List<T> add(List<T> entries, T entry, int limit) {
    List<T> all = new ArrayList<>(entries);
    all.add(entry);
    return List.copyOf(all.subList(Math.max(0, all.size() - limit), all.size()));
  }
}
