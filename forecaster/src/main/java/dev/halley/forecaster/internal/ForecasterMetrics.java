package dev.halley.forecaster.internal;

import dev.halley.schemas.internal.Meters;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;

/** Times the forecaster's work. No result may depend on anything here. */
record ForecasterMetrics(Timer surfaces, Timer valuations) {
  static ForecasterMetrics in(MeterRegistry meters) {
    return new ForecasterMetrics(
        Meters.timer("halley.surface.duration", "Projecting one calibration", Meters.QUICK)
            .register(meters),
        Meters.timer(
                "halley.valuation.duration",
                "Valuing one portfolio and explaining its change",
                Meters.QUICK)
            .register(meters));
  }
}
