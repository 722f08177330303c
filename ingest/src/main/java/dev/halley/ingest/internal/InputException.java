package dev.halley.ingest.internal;

import dev.halley.schemas.internal.Causes;
import java.io.IOException;
import java.nio.file.Path;

/** A file cannot serve. The message names the place and the cause, and is for the user. */
public sealed class InputException extends RuntimeException
    permits UnpairedException, UnusableException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  InputException(Path file, String cause) {
    super(file + ": " + cause);
  }

  /** Lines count from 1. */
  InputException(Path file, int line, String cause) {
    super(file + ", line " + line + ": " + cause);
  }

  /** Columns count from 1 too. */
  InputException(Path file, int line, int column, String cause) {
    super(file + ", line " + line + ", column " + column + ": " + cause);
  }

  InputException(Path file, IOException cause) {
    super(file + ": cannot be read (" + Causes.describe(cause) + ")", cause);
  }

  /** Text from a file, made short and harmless enough for a terminal. */
  static String quote(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'" + shown.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "'";
  }
}
