package dev.halley.models;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Finds the programs that some tests need and that a developer may not have. */
public final class Programs {
  private Programs() {}

  /**
   * The first of these names that is on the PATH. Skips the test if none is, or fails it where
   * CI_TESTS=all is set.
   */
  public static Path find(String... names) {
    String[] folders = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1);
    return Stream.of(names)
        .flatMap(name -> Stream.of(folders).map(folder -> Path.of(folder, name)))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .map(Path::toAbsolutePath)
        .findFirst()
        .orElseGet(() -> missing(String.join(" or ", names)));
  }

  /** Skips or fails as {@link #find} does, and never returns. */
  public static Path missing(String what) {
    return SharedData.skip(what + " is not installed");
  }
}
