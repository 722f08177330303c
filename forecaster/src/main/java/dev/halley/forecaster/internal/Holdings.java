package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.internal.VersionedCurve;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The latest inputs that have come for a portfolio. They may not be enough to value it.
 *
 * @param calibrations by track
 */
record Holdings(
    PortfolioDefinition definition,
    Optional<VersionedCurve> curve,
    Map<String, Calibration> calibrations) {
  Holdings {
    calibrations = new TreeMap<>(calibrations);
  }

  Holdings with(Calibration calibration) {
    Map<String, Calibration> changed = new TreeMap<>(calibrations);
    changed.put(calibration.getTrack(), calibration);
    return new Holdings(definition, curve, changed);
  }

  Holdings with(VersionedCurve newer) {
    return new Holdings(definition, Optional.of(newer), calibrations);
  }

  /** Those of these inputs that a new version of the portfolio needs. */
  Holdings keptFor(PortfolioDefinition newer, Needs needs) {
    Map<String, Calibration> kept = new TreeMap<>(calibrations);
    kept.keySet().retainAll(needs.firstUsers().keySet());
    return new Holdings(
        newer, curve.filter(held -> held.getVersion().getName().equals(needs.curve())), kept);
  }

  /** Only for holdings that are complete. */
  Inputs inputs() {
    return new Inputs(definition, curve.orElseThrow().getDefinition(), calibrations);
  }
}
