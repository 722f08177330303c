package dev.halley.ingest.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads CSV, and its kin with semicolons, tabs or bars, as a sheet. */
final class DelimitedText {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

  private DelimitedText() {}

  /** The sheet under the first delimiter that shows a header; empty if none does. */
  static Optional<Sheet> read(InputFile file, Predicate<Sheet.Row> isHeader) {
    String text = file.text();
    InputException damage = null;
    for (char delimiter : DELIMITERS) {
      Sheet sheet =
          new Sheet(
              file.path(),
              () -> new Rows(file.path(), text, delimiter),
              delimiter == ',' ? DecimalMark.POINT : null);
      try {
        if (sheet.header(isHeader).isPresent()) {
          return Optional.of(sheet);
        }
      } catch (InputException e) {
        // Quotes that are sound under one delimiter can be broken under another.
        damage = e;
      }
    }
    if (damage != null) {
      throw damage;
    }
    return Optional.empty();
  }

  private static final class Rows implements Iterator<Sheet.Row> {
    private final Path file;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private Sheet.@Nullable Row ahead;

    Rows(Path file, String text, char delimiter) {
      this.file = file;
      try {
        parser =
            CSVParser.parse(
                text,
                CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(delimiter)
                    .setIgnoreSurroundingSpaces(true)
                    .setTrailingData(true)
                    .get());
      } catch (IOException e) {
        throw new InputException(file, e);
      }
      records = parser.iterator();
    }

    @Override
    public boolean hasNext() {
      while (ahead == null) {
        int line = (int) parser.getCurrentLineNumber() + 1;
        try {
          if (!records.hasNext()) {
            return false;
          }
        } catch (UncheckedIOException e) {
          throw new InputException(file, line, "a quotation mark is opened and never closed");
        }
        Sheet.Row row =
            new Sheet.Row(
                line,
                records.next().stream()
                    .map(cell -> cell.replaceAll("[\\p{Cf}\\x1A]", "").strip())
                    .toList());
        ahead = row.filled() == 0 ? null : row;
      }
      return true;
    }

    @Override
    public Sheet.Row next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Sheet.Row row = requireNonNull(ahead);
      ahead = null;
      return row;
    }
  }
}
