package dev.halley.app.internal.cli;

/** Writes cells of CSV. */
final class Csv {
  private Csv() {}

  /** Quoted where it must be, and such that a spreadsheet does not take it for a formula. */
  static String text(String text) {
    String inert = text.matches("(?s)[-=+@\\t\\r].*") ? "'" + text : text;
    return inert.matches("(?s).*[,;\"\\r\\n].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
