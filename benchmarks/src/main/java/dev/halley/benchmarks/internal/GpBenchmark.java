package dev.halley.benchmarks.internal;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.Step;
import dev.halley.models.internal.Synthetic;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The Gaussian process on ten generated populations, ages 50-84 in 1990-2016: 9,450 cells. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(jvmArgsAppend = "-Xmx512m")
public class GpBenchmark {
  private static final Range AGES = new Range(50, 84);
  private static final int LAST_YEAR = 2016;
  private static final int PATHS = 2000;
  private static final int BLOCKS = 8;

  private final Model model = Models.standard().named("gp");
  private final List<Grid> history =
      IntStream.range(0, 10)
          .mapToObj(
              i ->
                  Synthetic.population(
                      "synthetic" + i / 2 + (i % 2 == 0 ? ".male" : ".female"), i / 2))
          .map(grid -> grid.select(AGES, new Range(1990, LAST_YEAR + 1)))
          .toList();
  private final List<Grid> window =
      history.stream().map(grid -> grid.select(AGES, new Range(1990, LAST_YEAR))).toList();
  private final Fit fit = model.fit(window, ModelSettings.DEFAULT);

  @Benchmark
  public Fit coldFit() {
    return model.fit(window, ModelSettings.DEFAULT);
  }

  @Benchmark
  public Step update() {
    return model.update(fit, history);
  }

  /** Every age of one population, on 2,000 joint paths over 100 years. */
  @Benchmark
  public double paths() {
    Projection projection = model.project(fit);
    double[] rates = new double[PATHS / BLOCKS];
    double sum = 0;
    for (int block = 0; block < BLOCKS; block++) {
      Scenarios scenarios = projection.scenarios(1, block, rates.length, LAST_YEAR + 100);
      for (int year = LAST_YEAR + 1; year <= LAST_YEAR + 100; year++) {
        for (int age = AGES.first(); age <= AGES.last(); age++) {
          scenarios.rates(0, age, year, rates);
          sum += rates[0];
        }
      }
    }
    return sum;
  }
}
