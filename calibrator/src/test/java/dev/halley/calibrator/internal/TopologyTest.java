package dev.halley.calibrator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.models.Models;
import dev.halley.schemas.internal.TestWire;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TopologyTest {
  /** The names of stores and repartition topics are those of users' stored state. */
  @Test
  void keepsItsShapeAndNames() throws IOException {
    String described =
        Calibrator.topology(TestWire.create(), 3, Models.standard(), new SimpleMeterRegistry())
            .describe()
            .toString();
    assertThat(described)
        .isEqualToIgnoringWhitespace(Files.readString(Path.of("src/test/resources/topology.txt")));
  }
}
