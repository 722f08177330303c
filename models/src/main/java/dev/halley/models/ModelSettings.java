package dev.halley.models;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a user chooses about a fit, apart from its ages and years.
 *
 * @param seed of any random search for the parameters
 * @param yearWeights from 0 (ignored) to 1 (in full, the default), by calendar year
 * @param options the model's own, as {@link ModelInfo#options} lists them
 */
public record ModelSettings(
    Basis basis,
    JumpOff jumpOff,
    long seed,
    Map<Integer, Double> yearWeights,
    Map<String, String> options) {
  public static final ModelSettings DEFAULT =
      new ModelSettings(Basis.PERIOD, JumpOff.OBSERVED, 1, Map.of(), Map.of());

  public ModelSettings {
    yearWeights = Collections.unmodifiableMap(new TreeMap<>(yearWeights));
    options = Collections.unmodifiableMap(new TreeMap<>(options));
    yearWeights.forEach(
        (year, weight) -> {
          if (!(weight >= 0 && weight <= 1)) {
            throw new ModelException(
                "the weight of " + year + " is " + weight + "; it must be from 0 to 1");
          }
        });
  }

  public ModelSettings withJumpOff(JumpOff jumpOff) {
    return new ModelSettings(basis, jumpOff, seed, yearWeights, options);
  }

  public ModelSettings withSeed(long seed) {
    return new ModelSettings(basis, jumpOff, seed, yearWeights, options);
  }

  public ModelSettings withYearWeights(Map<Integer, Double> yearWeights) {
    return new ModelSettings(basis, jumpOff, seed, yearWeights, options);
  }

  public ModelSettings withOptions(Map<String, String> options) {
    return new ModelSettings(basis, jumpOff, seed, yearWeights, options);
  }

  public double weight(int year) {
    return yearWeights.getOrDefault(year, 1.0);
  }

  public ModelSettings withBasis(Basis basis) {
    return new ModelSettings(basis, jumpOff, seed, yearWeights, options);
  }

  /**
   * On the cohort basis if the model has no other, or if it has that one and the data are cohort
   * tables.
   */
  public ModelSettings suitedTo(ModelInfo model, List<Grid> data) {
    boolean cohortTables =
        data.stream()
            .anyMatch(
                grid -> grid.basis() == Basis.COHORT || grid.population().endsWith(".cohort"));
    return model.bases().contains(Basis.COHORT)
            && (cohortTables || !model.bases().contains(Basis.PERIOD))
        ? withBasis(Basis.COHORT)
        : this;
  }
}
