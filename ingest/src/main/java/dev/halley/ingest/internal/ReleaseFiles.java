package dev.halley.ingest.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads files and folders into releases. */
public final class ReleaseFiles {
  private static final List<Format> FORMATS = List.of(new HmdFormat());

  private ReleaseFiles() {}

  /**
   * Reads and checks everything before it returns anything, so a bad file publishes nothing.
   *
   * @param notes told once of each file that is passed over
   * @return at least one delivery, in order of publication
   * @throws InputException if a file is bad, or there is nothing to read
   */
  public static List<Delivery> read(List<Path> paths, Consumer<String> notes) {
    List<Delivery> deliveries = readIfAny(paths, file -> false, notes);
    if (deliveries.isEmpty()) {
      throw new InputException(
          paths.stream().map(Path::toString).collect(Collectors.joining(", "))
              + ": nothing to read; Halley reads "
              + formatNames());
    }
    return deliveries;
  }

  /** Leaves out the files that are {@code taken}, and may find nothing. */
  static List<Delivery> readIfAny(List<Path> paths, Predicate<Path> taken, Consumer<String> notes) {
    Set<String> told = new HashSet<>();
    Consumer<String> once =
        note -> {
          if (told.add(note)) {
            notes.accept(note);
          }
        };
    List<Table> tables = new ArrayList<>();
    for (Path path : paths) {
      if (taken.test(path)) {
        continue;
      }
      if (Files.isDirectory(path)) {
        for (Path file : Folders.filesUnder(path)) {
          if (taken.test(file)) {
            continue;
          }
          tables(file, once)
              .ifPresentOrElse(
                  tables::addAll,
                  () -> once.accept(file + ": passed over, as it is " + unknownFormat()));
        }
      } else if (Files.isRegularFile(path)) {
        tables.addAll(
            tables(path, once).orElseThrow(() -> new InputException(path, 1, unknownFormat())));
      } else {
        throw new InputException(
            path,
            Files.exists(path)
                ? "not a regular file; save it to one first"
                : "no such file or folder");
      }
    }
    return Pairing.deliveries(tables, once);
  }

  private static Optional<List<Table>> tables(Path path, Consumer<String> notes) {
    InputFile file = new InputFile(path);
    return FORMATS.stream()
        .filter(format -> format.recognises(file))
        .findFirst()
        .map(format -> format.read(file, notes));
  }

  private static String unknownFormat() {
    return "in none of the formats that Halley reads: " + formatNames();
  }

  private static String formatNames() {
    return FORMATS.stream().map(Format::name).collect(Collectors.joining("; "));
  }
}
