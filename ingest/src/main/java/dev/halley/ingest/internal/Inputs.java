package dev.halley.ingest.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** All that some files and folders hold: life tables, portfolios and curves. */
public record Inputs(List<Delivery> deliveries, Definitions definitions) {
  /**
   * Reads and checks everything before it returns anything.
   *
   * @throws InputException if a file is bad, or there is nothing to read
   */
  public static Inputs read(
      List<Path> paths, Definitions.Defaults defaults, Hints hints, Consumer<String> notes) {
    Definitions.Builder builder = new Definitions.Builder(defaults, notes);
    for (Path path : paths) {
      boolean folder = Files.isDirectory(path);
      for (Path file : folder ? Folders.filesUnder(path) : List.of(path)) {
        if (Files.isRegularFile(file)
            && DefinitionFile.isYaml(file)
            && (!folder
                || (Files.isReadable(file)
                    && file.toFile().length() <= InputFile.MAX_BYTES
                    && DefinitionFile.recognises(file)))) {
          builder.used(file);
          new DefinitionFile(file, builder).read();
        }
      }
    }
    Definitions definitions = builder.build();
    return new Inputs(
        definitions.isEmpty()
            ? ReleaseFiles.read(paths, hints, notes)
            : ReleaseFiles.readIfAny(paths, builder::hasUsed, hints, notes),
        definitions);
  }
}
