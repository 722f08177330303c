package dev.halley.ingest.internal;

import dev.halley.models.Range;
import dev.halley.schemas.internal.convert.Releases;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One measure of one population by single age and year, as a format fills it from one file. */
final class Table {
  private final Path file;
  private final Vintage vintage;
  private final String population;
  private final Measure measure;
  private final NavigableMap<Integer, Year> years = new TreeMap<>();
  private @Nullable Integer openAge;

  /** Indexed by age. A line of 0 marks an age that the file does not mention. */
  private static final class Year {
    final double[] values = new double[Releases.AGES.last() + 1];
    final int[] lines = new int[values.length];
  }

  Table(Path file, Vintage vintage, String population, Measure measure) {
    this.file = file;
    this.vintage = vintage;
    this.population = population;
    this.measure = measure;
  }

  /** Takes NaN for a cell that the file marks as missing. */
  void put(int year, int age, double value, int line) {
    if (!Releases.YEARS.contains(year)) {
      throw new InputException(file, line, "the year " + year + " is outside " + Releases.YEARS);
    }
    if (!Releases.AGES.contains(age)) {
      throw new InputException(file, line, "the age " + age + " is outside " + Releases.AGES);
    }
    if (value < 0 || Double.isInfinite(value)) {
      throw new InputException(
          file,
          line,
          (value < 0 ? "negative " : "infinite ")
              + describe(year, age)
              + " ("
              + value
              + "); a value must be zero or more");
    }
    Year cells = years.computeIfAbsent(year, unused -> new Year());
    if (cells.lines[age] != 0 && Double.compare(cells.values[age], value) != 0) {
      throw new InputException(
          file,
          line,
          "the "
              + describe(year, age)
              + " differ from those on line "
              + cells.lines[age]
              + "; keep one of the two");
    }
    cells.values[age] = value;
    cells.lines[age] = line;
  }

  /** Marks the age as that of an open-ended group, as in {@code 110+}. */
  void open(int age, int line) {
    if (openAge != null && openAge != age) {
      throw new InputException(
          file, line, "the open age group is " + age + "+ here, but " + openAge + "+ above");
    }
    openAge = age;
  }

  /** For formats that mark missing cells, where an absent row means a file cut short. */
  void requireSameAgesInEveryYear() {
    Range ages = ages();
    years.forEach(
        (year, cells) -> {
          int nearest =
              Arrays.stream(cells.lines).filter(line -> line > 0).findFirst().orElseThrow();
          for (int age = ages.first(); age <= ages.last(); age++) {
            if (cells.lines[age] == 0) {
              throw new InputException(
                  file,
                  nearest,
                  year
                      + " has no row for age "
                      + age
                      + ", though the file covers ages "
                      + ages
                      + "; if it was cut short, download it again");
            }
            nearest = cells.lines[age];
          }
        });
  }

  /** Refuses the first cell that this table mentions and the other does not. */
  void requireCoveredBy(Table other) {
    years.forEach(
        (year, cells) -> {
          for (int age = 0; age < cells.lines.length; age++) {
            if (cells.lines[age] != 0 && other.line(age, year) == 0) {
              throw new InputException(
                  file,
                  cells.lines[age],
                  "the "
                      + describe(year, age)
                      + " have no "
                      + other.measure.words()
                      + " in "
                      + other.file
                      + "; if that file was cut short, download it again");
            }
          }
        });
  }

  /** Refuses a second copy that is not the same in every cell. */
  void requireSameAs(Table other) {
    requireCoveredBy(other);
    other.requireCoveredBy(this);
    for (int year : years.keySet()) {
      for (int age = 0; age <= Releases.AGES.last(); age++) {
        if (Double.compare(value(age, year), other.value(age, year)) != 0) {
          throw new InputException(
              file,
              line(age, year),
              "the "
                  + describe(year, age)
                  + " differ from those in "
                  + other.file
                  + ", which has the same publication date; give one of the two");
        }
      }
    }
  }

  private String describe(int year, int age) {
    return measure.words() + " of " + population + " at age " + age + " in " + year;
  }

  private int line(int age, int year) {
    Year cells = years.get(year);
    return cells == null ? 0 : cells.lines[age];
  }

  /** NaN if the cell is missing. */
  double value(int age, int year) {
    Year cells = years.get(year);
    return cells == null || cells.lines[age] == 0 ? Double.NaN : cells.values[age];
  }

  Range ages() {
    int[] mentioned =
        Releases.AGES.stream()
            .filter(age -> years.values().stream().anyMatch(cells -> cells.lines[age] != 0))
            .toArray();
    return new Range(mentioned[0], mentioned[mentioned.length - 1]);
  }

  Range years() {
    return new Range(years.firstKey(), years.lastKey());
  }

  Path file() {
    return file;
  }

  Vintage vintage() {
    return vintage;
  }

  String population() {
    return population;
  }

  Measure measure() {
    return measure;
  }

  @Nullable Integer openAge() {
    return openAge;
  }
}
