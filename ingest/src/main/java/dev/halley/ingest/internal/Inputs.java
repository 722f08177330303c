package dev.halley.ingest.internal;

import dev.halley.avro.CurveDefinition;
import dev.halley.ingest.internal.curve.CurveFiles;
import dev.halley.ingest.internal.definition.DefinitionFile;
import dev.halley.ingest.internal.file.Folders;
import dev.halley.ingest.internal.file.InputFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** All that some files and folders hold: life tables, portfolios and curves. */
public record Inputs(List<Delivery> deliveries, Definitions definitions) {
  /**
   * Reads and checks everything before it returns anything.
   *
   * @throws InputException if a file is bad, or there is nothing to read
   */
  public static Inputs read(
      List<Path> paths, Definitions.Defaults defaults, Hints hints, Consumer<String> notes) {
    return read(paths, new Definitions.Builder(defaults, false, notes), hints, notes);
  }

  /**
   * As {@link #read}, for files that came over the network. A portfolio's model points must have
   * come with it, so that it cannot name a file of this machine.
   */
  public static Inputs readReceived(
      List<Path> files, Definitions.Defaults defaults, Hints hints, Consumer<String> notes) {
    return read(files, new Definitions.Builder(defaults, true, notes), hints, notes);
  }

  private static Inputs read(
      List<Path> paths, Definitions.Builder builder, Hints hints, Consumer<String> notes) {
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
    int maxYears = builder.confined ? ReleaseFiles.MAX_RECEIVED_YEARS : ReleaseFiles.MAX_YEARS;
    return withGrids(paths, builder.build(), builder::hasUsed, hints, maxYears, notes);
  }

  /** The life tables and curves of the files that are not YAML. */
  public static Inputs readGrids(List<Path> paths, Hints hints, Consumer<String> notes) {
    return withGrids(
        paths,
        new Definitions(List.of(), List.of()),
        file -> false,
        hints,
        ReleaseFiles.MAX_YEARS,
        notes);
  }

  private static Inputs withGrids(
      List<Path> paths,
      Definitions yaml,
      Predicate<Path> taken,
      Hints hints,
      int maxYears,
      Consumer<String> notes) {
    CurveFiles files = new CurveFiles(hints);
    List<Delivery> deliveries = ReleaseFiles.readIfAny(paths, taken, hints, files, maxYears, notes);
    List<CurveDefinition> curves = new ArrayList<>(yaml.curves());
    for (CurveDefinition curve : files.definitions(notes)) {
      if (curves.stream().anyMatch(other -> other.getName().equals(curve.getName()))) {
        throw new InputException(
            "a YAML file and a table both have a curve named "
                + InputException.quote(curve.getName())
                + "; give the table's another with --curve-name");
      }
      curves.add(curve);
    }
    Definitions definitions = new Definitions(yaml.portfolios(), curves);
    if (deliveries.isEmpty() && definitions.isEmpty()) {
      throw ReleaseFiles.nothingIn(paths);
    }
    return new Inputs(deliveries, definitions);
  }
}
