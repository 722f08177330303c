package dev.halley.benchmarks.internal;

import dev.halley.avro.Release;
import dev.halley.models.Grid;
import dev.halley.schemas.internal.convert.Releases;
import java.time.LocalDate;

/** Releases of generated data. */
final class Generated {
  private Generated() {}

  static Release release(Grid grid) {
    return release(grid.population(), grid);
  }

  static Release release(String population, Grid grid) {
    return Releases.identified(
        Releases.of(grid)
            .setPopulation(population)
            .setSource("synthetic")
            .setSynthetic(true)
            .setPublished(LocalDate.of(2024, 1, 1)));
  }
}
