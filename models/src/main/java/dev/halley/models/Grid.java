package dev.halley.models;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One population's mortality by single age and year. Immutable. NaN marks what is not known. */
public final class Grid {
  /** Supplies the cells of a grid. */
  @FunctionalInterface
  public interface Cells {
    Cell at(int age, int year);
  }

  private final String population;
  private final Basis basis;
  private final Range ages;
  private final Range years;
  private final double[] deaths;
  private final double[] exposure;
  private final double[] rate;
  private final NavigableMap<Integer, Grid> projections;

  private Grid(String population, Basis basis, Range ages, Range years, Cells cells) {
    this.population = population;
    projections = Collections.emptyNavigableMap();
    this.basis = basis;
    this.ages = ages;
    this.years = years;
    int size = Math.multiplyExact(ages.size(), years.size());
    deaths = new double[size];
    exposure = new double[size];
    rate = new double[size];
    int index = 0;
    for (int year = years.first(); year <= years.last(); year++) {
      for (int age = ages.first(); age <= ages.last(); age++, index++) {
        Cell cell = cells.at(age, year);
        deaths[index] = cell.deaths();
        exposure[index] = cell.exposure();
        rate[index] = cell.rate();
      }
    }
  }

  private Grid(Grid cells, Map<Integer, Grid> projections) {
    population = cells.population;
    basis = cells.basis;
    ages = cells.ages;
    years = cells.years;
    deaths = cells.deaths;
    exposure = cells.exposure;
    rate = cells.rate;
    this.projections = Collections.unmodifiableNavigableMap(new TreeMap<>(projections));
  }

  public static Grid of(String population, Basis basis, Range ages, Range years, Cells cells) {
    return new Grid(population, basis, ages, years, cells);
  }

  public String population() {
    return population;
  }

  public Basis basis() {
    return basis;
  }

  public Range ages() {
    return ages;
  }

  /** Calendar years, or years of birth on the cohort basis. */
  public Range years() {
    return years;
  }

  public double deaths(int age, int year) {
    return value(deaths, age, year);
  }

  /** Central exposure, in person-years. */
  public double exposure(int age, int year) {
    return value(exposure, age, year);
  }

  /** The central death rate m. NaN for a missing cell, a zero exposure, or outside the grid. */
  public double rate(int age, int year) {
    return value(rate, age, year);
  }

  /**
   * Others' forecasts of this population, each by calendar year, under the last year before it was
   * made.
   */
  public NavigableMap<Integer, Grid> projections() {
    return projections;
  }

  /** The same cells, with these forecasts in place of any that it had. */
  public Grid withProjections(Map<Integer, Grid> projections) {
    return new Grid(this, projections);
  }

  public Cell cell(int age, int year) {
    return new Cell(deaths(age, year), exposure(age, year), rate(age, year));
  }

  /** These ages and years. Cells outside this grid are missing, and later forecasts are dropped. */
  public Grid select(Range ages, Range years) {
    if (ages.equals(this.ages)
        && years.equals(this.years)
        && projections.higherKey(years.last()) == null) {
      return this;
    }
    return of(population, basis, ages, years, this::cell)
        .withProjections(projections.headMap(years.last(), true));
  }

  /** Both grids together; where both have a cell, {@code top} has it. */
  public Grid overlaidWith(Grid top) {
    return of(
        population,
        basis,
        ages.span(top.ages),
        years.span(top.years),
        (age, year) -> {
          Cell cell = top.cell(age, year);
          return cell.isMissing() ? cell(age, year) : cell;
        });
  }

  private double value(double[] values, int age, int year) {
    if (!ages.contains(age) || !years.contains(year)) {
      return Double.NaN;
    }
    return values[(year - years.first()) * ages.size() + age - ages.first()];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Grid that
        && population.equals(that.population)
        && basis == that.basis
        && ages.equals(that.ages)
        && years.equals(that.years)
        && Arrays.equals(deaths, that.deaths)
        && Arrays.equals(exposure, that.exposure)
        && Arrays.equals(rate, that.rate)
        && projections.equals(that.projections);
  }

  @Override
  public int hashCode() {
    return Objects.hash(population, basis, ages, years, Arrays.hashCode(rate));
  }

  @Override
  public String toString() {
    return population + ", ages " + ages + ", years " + years;
  }

  /**
   * The same cells by calendar year: on the cohort basis, the year in which the cohort reached that
   * age.
   */
  public Grid byCalendarYear() {
    if (basis == Basis.PERIOD) {
      return this;
    }
    Range reached = new Range(years.first() + ages.first(), years.last() + ages.last());
    int[] filled =
        reached.stream()
            .filter(year -> ages.stream().anyMatch(age -> !cell(age, year - age).isMissing()))
            .toArray();
    return of(
            population,
            Basis.PERIOD,
            ages,
            filled.length == 0 ? reached : new Range(filled[0], filled[filled.length - 1]),
            (age, year) -> cell(age, year - age))
        .withProjections(projections);
  }
}
