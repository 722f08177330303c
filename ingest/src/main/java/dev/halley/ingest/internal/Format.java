package dev.halley.ingest.internal;

import java.util.List;
import java.util.function.Consumer;

/** One publisher's layout. A new one is a class like this and a line in {@link ReleaseFiles}. */
interface Format {
  /** What a user would call it. */
  String name();

  /** Whether the file is meant to be of this format, even if it is damaged. */
  boolean recognises(InputFile file);

  /**
   * The file's tables. A file that Halley has no use for gives none, and a note that says why.
   *
   * @throws InputException if it is damaged
   */
  List<Table> read(InputFile file, Consumer<String> notes);
}
