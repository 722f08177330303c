package dev.halley.models;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a model declares about itself. Callers go by this, never by the model's name.
 *
 * @param defaultAges fitted where the data allow, unless the user chooses others
 * @param minimumYears of history, for a first fit
 * @param options the name of each of the model's own settings, and a line about it
 */
public record ModelInfo(
    String name,
    String summary,
    Range defaultAges,
    int minimumYears,
    Set<Basis> bases,
    Set<Trait> traits,
    Map<String, String> options) {
  /** What sets a model apart, as far as its callers must know. */
  public enum Trait {
    /** Takes several populations at once. */
    JOINT,
    /** An update or a replay can take more than some milliseconds, so a worker must do it. */
    HEAVY_UPDATES
  }

  public ModelInfo {
    bases = Set.copyOf(bases);
    traits = Set.copyOf(traits);
    options = Collections.unmodifiableMap(new TreeMap<>(options));
  }
}
