package dev.halley.calibrator.internal;

import dev.halley.avro.Calibration;
import dev.halley.models.ModelInfo;
import dev.halley.schemas.internal.convert.Fits;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a fresh calibrator. */
abstract class OnBench {
  @TempDir Path folder;
  Bench bench;

  @BeforeEach
  void start() {
    bench = new Bench(folder.resolve("state"));
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  void restartWith(ModelInfo.Trait... traits) {
    bench.close();
    bench = new Bench(folder.resolve("other"), traits);
  }

  static double lastLevel(Calibration calibration) {
    double[] levels = Fits.fit(calibration.getFit()).state("levels");
    return levels[levels.length - 1];
  }
}
