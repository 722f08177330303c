package dev.halley.schemas.internal.convert;

import dev.halley.avro.ProjectedTable;
import dev.halley.avro.Release;
import dev.halley.avro.ReleaseKind;
import dev.halley.avro.YearBasis;
import dev.halley.avro.YearCells;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.models.Range;
import dev.halley.schemas.internal.AvroBodies;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Hashes;
import dev.halley.schemas.internal.Keys;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a release must be, and which of its cells count. Publishers and the calibrator both go by
 * this.
 */
public final class Releases {
  public static final Range AGES = new Range(0, 130);
  public static final Range YEARS = new Range(1600, 2300);

  /** The order in which releases take a cell from one another; arrival settles a tie. */
  public static final Comparator<Release> RANK =
      Comparator.comparingInt(Release::getPriority).thenComparing(Release::getPublished);

  /** So few live beyond this age that an open group from here stands for its first year of age. */
  public static final int OPEN_AGE_TAKEN_FROM = 110;

  private static final int MAX_TEXT = 1000;

  private Releases() {}

  /** A builder for an observed release of the grid; it still needs its source, date and id. */
  public static Release.Builder of(Grid grid) {
    AvroBodies.trustGeneratedClasses();
    return Release.newBuilder()
        .setPopulation(grid.population())
        .setBasis(Grids.yearBasis(grid.basis()))
        .setYears(Grids.years(grid));
  }

  /** Builds the release under an id made of its source, its date and the hash of its content. */
  public static Release identified(Release.Builder builder) {
    Release release = builder.setId("").build();
    String source = release.getSource().replaceAll("[^A-Za-z0-9]+", "-");
    release.setId(
        source.substring(0, Math.min(40, source.length()))
            + "-"
            + release.getPublished()
            + "-"
            + Hashes.sha256(release).substring(0, 10));
    return release;
  }

  /**
   * A projected release as a forecast; empty for any other. It counts as made at the end of the
   * year before its publication, or before its first year if that is earlier and it is a period
   * table.
   */
  public static Optional<ProjectedTable> projectedTable(Release release) {
    if (release.getKind() != ReleaseKind.PROJECTED) {
      return Optional.empty();
    }
    return Grids.grid(
            Grids.populationCells(release.getPopulation(), release.getBasis(), release.getYears()))
        .map(Grid::byCalendarYear)
        .map(
            grid -> {
              int published =
                  Math.max(YEARS.first(), Math.min(YEARS.last(), release.getPublished().getYear()));
              int first =
                  release.getBasis() == YearBasis.PERIOD
                      ? Math.min(grid.years().first(), published)
                      : published;
              return new ProjectedTable(
                  first - 1,
                  release.getId(),
                  Grids.years(grid).stream().filter(year -> year.getYear() >= first).toList());
            });
  }

  /**
   * The release's observations by calendar year. On the cohort basis that is the year in which the
   * cohort reached the age, so a later edition adds a year, as a period table does.
   */
  public static List<YearCells> observedYears(Release release) {
    List<YearCells> years =
        release.getYears().stream()
            .map(
                year ->
                    Grids.yearCells(year.getYear(), AGES, age -> observedCell(release, year, age)))
            .toList();
    return Grids.grid(Grids.populationCells(release.getPopulation(), release.getBasis(), years))
        .map(grid -> Grids.years(grid.byCalendarYear()))
        .orElse(List.of());
  }

  /**
   * The cell as an observation: missing if it is an open age group, which is no single age's rate.
   */
  public static Cell observedCell(Release release, YearCells year, int age) {
    Integer open = release.getOpenAge();
    boolean pooled = open != null && age >= open && open < OPEN_AGE_TAKEN_FROM;
    return pooled || release.getKind() == ReleaseKind.PROJECTED
        ? Cell.MISSING
        : Grids.cell(year, age);
  }

  /**
   * Refuses a release that cannot be used.
   *
   * @throws BadRecordException naming the first thing that is wrong
   */
  public static void check(Release release) {
    Keys.check("population", release.getPopulation());
    Keys.check("release id", release.getId());
    Keys.check("source", release.getSource());
    if (release.getDerivation() != null && release.getDerivation().length() > MAX_TEXT) {
      throw refusal(release, "the derivation is longer than " + MAX_TEXT + " characters");
    }
    if (release.getWithdrawn()) {
      if (!release.getYears().isEmpty()) {
        throw refusal(release, "a withdrawal must carry no cells");
      }
      return;
    }
    if (release.getPopulation().endsWith(".cohort") != (release.getBasis() == YearBasis.COHORT)) {
      throw refusal(
          release, "a population's name ends in .cohort if, and only if, its basis is COHORT");
    }
    Set<Integer> seen = new HashSet<>();
    boolean any = false;
    for (YearCells year : release.getYears()) {
      if (!seen.add(year.getYear())) {
        throw refusal(release, "the year " + year.getYear() + " is given twice");
      }
      any |= checkYear(release, year);
    }
    if (!any) {
      throw refusal(release, "it has no cells");
    }
  }

  /** Returns whether the year has any cell. */
  private static boolean checkYear(Release release, YearCells year) {
    if (!YEARS.contains(year.getYear())) {
      throw refusal(release, "the year " + year.getYear() + " is outside " + YEARS);
    }
    if (release.getBasis() == YearBasis.COHORT
        && release.getKind() == ReleaseKind.OBSERVED
        && year.getYear() + Grids.endAge(year) - 1 > YEARS.last()) {
      throw refusal(
          release, "those born in " + year.getYear() + " are observed beyond " + YEARS.last());
    }
    if (!AGES.contains(year.getFirstAge()) || Grids.endAge(year) > AGES.last() + 1) {
      throw refusal(release, "the ages of " + year.getYear() + " go outside " + AGES);
    }
    if (year.getDeaths().size() != year.getExposure().size()) {
      throw refusal(
          release,
          year.getYear()
              + " has deaths for "
              + year.getDeaths().size()
              + " ages but exposure for "
              + year.getExposure().size());
    }
    checkValues(release, year, "deaths", year.getDeaths());
    checkValues(release, year, "exposure", year.getExposure());
    checkValues(release, year, "mx", year.getMx());
    boolean any = false;
    for (int age = year.getFirstAge(); age < Grids.endAge(year); age++) {
      Cell cell = Grids.cell(year, age);
      if (Double.isInfinite(cell.rate())) {
        throw refusal(
            release,
            "deaths over exposure at age "
                + age
                + " in "
                + year.getYear()
                + " is not a finite rate");
      }
      any |= !cell.isMissing();
    }
    return any;
  }

  private static void checkValues(
      Release release, YearCells year, String measure, List<@Nullable Double> values) {
    for (int index = 0; index < values.size(); index++) {
      Double value = values.get(index);
      if (value != null && !(value >= 0 && Double.isFinite(value))) {
        throw refusal(
            release,
            (value < 0 ? "negative " : "non-finite ")
                + measure
                + " ("
                + value
                + ") at age "
                + (year.getFirstAge() + index)
                + " in "
                + year.getYear()
                + "; a value must be zero or more, or null if it is missing");
      }
    }
  }

  private static BadRecordException refusal(Release release, String cause) {
    return new BadRecordException(
        "release " + release.getId() + " of " + release.getPopulation() + ": " + cause);
  }
}
