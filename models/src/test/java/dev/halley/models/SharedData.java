package dev.halley.models;

import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the published data and reference values, which lie beside the project and not in it. */
public final class SharedData {
  private SharedData() {}

  /** Skips the test if the folder is absent, or fails it where CI_TESTS=all is set. */
  public static Path path(String relative) {
    Path shared =
        Path.of(System.getProperty("halley.root", ".."))
            .toAbsolutePath()
            .resolve("../shared")
            .normalize();
    if (!Files.isDirectory(shared)) {
      return skip("the reference data in " + shared + " are absent");
    }
    return shared.resolve(relative);
  }

  /** Never returns. */
  static Path skip(String why) {
    if ("all".equals(System.getenv("CI_TESTS"))) {
      throw new AssertionError(why);
    }
    System.err.println("Skipped a test: " + why);
    return abort(why);
  }
}
