package dev.halley.ingest.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A grid of cells, whatever file it came from. Layouts find their header in it by content.
 *
 * @param rows those that are not empty. They are read afresh at each pass, and not held.
 * @param usualMark what numbers such as 1,234 mean where nothing else tells; null if unknown
 */
record Sheet(Path file, Iterable<Row> rows, @Nullable DecimalMark usualMark) {
  /** Title rows are few, and a search for the header ends here. */
  static final int HEADER_ROWS = 50;

  /** Stripped cells, and the line on which they start, counted from 1. */
  record Row(int line, List<String> cells) {
    /** Empty beyond the row's end. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  Stream<Row> stream() {
    return StreamSupport.stream(rows.spliterator(), false);
  }

  Optional<Row> header(Predicate<Row> isHeader) {
    return stream().limit(HEADER_ROWS).filter(isHeader).findFirst();
  }

  Stream<Row> below(Row header) {
    return stream().filter(row -> row.line() > header.line());
  }

  InputException fault(Row row, int column, String cause) {
    return new InputException(file, row.line(), column + 1, cause);
  }
}
