package dev.halley.schemas.internal.convert;

import dev.halley.avro.PopulationCells;
import dev.halley.avro.ProjectedTable;
import dev.halley.avro.Span;
import dev.halley.avro.YearBasis;
import dev.halley.avro.YearCells;
import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.models.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Grids and cells as they travel. */
public final class Grids {
  private Grids() {}

  public static Range range(Span span) {
    return new Range(span.getFirst(), span.getLast());
  }

  public static Span span(Range range) {
    return new Span(range.first(), range.last());
  }

  public static Basis basis(YearBasis basis) {
    return Basis.valueOf(basis.name());
  }

  public static YearBasis yearBasis(Basis basis) {
    return YearBasis.valueOf(basis.name());
  }

  /** One more than the last age that the year has an entry for. */
  public static int endAge(YearCells year) {
    return year.getFirstAge() + Math.max(year.getDeaths().size(), year.getMx().size());
  }

  public static Cell cell(YearCells year, int age) {
    int index = age - year.getFirstAge();
    Cell counted = Cell.ofCounts(entry(year.getDeaths(), index), entry(year.getExposure(), index));
    return counted.hasCounts() ? counted : Cell.ofRate(entry(year.getMx(), index));
  }

  private static double entry(List<@Nullable Double> values, int index) {
    Double value = index >= 0 && index < values.size() ? values.get(index) : null;
    return value == null ? Double.NaN : value;
  }

  /** One year, without the missing cells at either end and the arrays that would be all null. */
  public static YearCells yearCells(int year, Range ages, IntFunction<Cell> cells) {
    Cell[] all = new Cell[ages.size()];
    Arrays.setAll(all, index -> cells.apply(ages.first() + index));
    int from = 0;
    int to = all.length;
    while (to > 0 && all[to - 1].isMissing()) {
      to--;
    }
    while (from < to && all[from].isMissing()) {
      from++;
    }
    Cell[] kept = Arrays.copyOfRange(all, from, to);
    return new YearCells(
        year,
        ages.first() + from,
        array(kept, Cell::deaths),
        array(kept, Cell::exposure),
        array(kept, cell -> cell.hasCounts() ? Double.NaN : cell.rate()));
  }

  private static List<@Nullable Double> array(Cell[] cells, ToDoubleFunction<Cell> measure) {
    List<@Nullable Double> values = new ArrayList<>(cells.length);
    boolean any = false;
    for (Cell cell : cells) {
      double value = measure.applyAsDouble(cell);
      any |= !Double.isNaN(value);
      values.add(Double.isNaN(value) ? null : value);
    }
    return any ? values : List.of();
  }

  /** The years that have any cell. */
  public static List<YearCells> years(Grid grid) {
    return grid.years().stream()
        .mapToObj(year -> yearCells(year, grid.ages(), age -> grid.cell(age, year)))
        .filter(year -> endAge(year) > year.getFirstAge())
        .toList();
  }

  /** With no projected tables. */
  public static PopulationCells populationCells(
      String population, YearBasis basis, List<YearCells> years) {
    return new PopulationCells(population, basis, years, List.of());
  }

  /** By the last year before each was made; of two for one year, the later in the list. */
  public static Map<Integer, Grid> projections(String population, List<ProjectedTable> tables) {
    Map<Integer, Grid> projections = new TreeMap<>();
    tables.forEach(
        table ->
            grid(populationCells(population, YearBasis.PERIOD, table.getYears()))
                .ifPresent(grid -> projections.put(table.getAsOf(), grid)));
    return projections;
  }

  public static PopulationCells populationCells(Grid grid) {
    return populationCells(grid.population(), yearBasis(grid.basis()), years(grid));
  }

  /** The smallest grid that holds the cells; empty if there are none. */
  public static Optional<Grid> grid(PopulationCells cells) {
    return grids(List.of(cells)).map(grids -> grids.get(0));
  }

  /**
   * The smallest grids, all on the same ages and years, that hold the cells; empty if there are
   * none.
   */
  public static Optional<List<Grid>> grids(List<PopulationCells> populations) {
    List<YearCells> filled =
        populations.stream()
            .flatMap(cells -> cells.getYears().stream())
            .filter(year -> endAge(year) > year.getFirstAge())
            .toList();
    Optional<Range> ages =
        filled.stream()
            .map(year -> new Range(year.getFirstAge(), endAge(year) - 1))
            .reduce(Range::span);
    Optional<Range> years =
        filled.stream().map(year -> new Range(year.getYear(), year.getYear())).reduce(Range::span);
    return ages.map(
        found ->
            populations.stream().map(cells -> grid(cells, found, years.orElseThrow())).toList());
  }

  /** The cells at these ages and years. */
  public static Grid grid(PopulationCells cells, Range ages, Range years) {
    @Nullable YearCells[] byYear = new YearCells[years.size()];
    for (YearCells year : cells.getYears()) {
      if (years.contains(year.getYear())) {
        byYear[year.getYear() - years.first()] = year;
      }
    }
    return Grid.of(
            cells.getPopulation(),
            basis(cells.getBasis()),
            ages,
            years,
            (age, year) -> {
              YearCells found = byYear[year - years.first()];
              return found == null ? Cell.MISSING : cell(found, age);
            })
        .withProjections(projections(cells.getPopulation(), cells.getProjections()));
  }
}
