package dev.halley.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The archive that the build made, unpacked as a user would, in a path with spaces. */
public final class Archive {
  public static final String NAME = "halley-" + System.getProperty("halley.version");
  private static final Path TARGET = Path.of("target").toAbsolutePath();

  /** The quick compiler alone starts Halley sooner. */
  public static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private Archive() {}

  public static Path file(String extension) {
    return TARGET.resolve(NAME + extension);
  }

  /** Unpacks it in the folder, and returns the folder that has {@code bin}. */
  public static Path unpack(Path folder) throws IOException {
    Path parent = Files.createDirectories(folder.resolve("my programs"));
    new Launched(parent, Map.of(), List.of("tar", "xzf", file(".tar.gz").toString())).succeeds();
    return parent.resolve(NAME);
  }
}
