package dev.halley.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.Step;
import dev.halley.models.internal.Synthetic;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** 43 rolling Lee-Carter forecasts at ages 30-95, on generated data. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ForwardBenchmark {
  private static final Range AGES = new Range(30, 95);

  private final List<Grid> data = List.of(Synthetic.female().select(AGES, new Range(1950, 2021)));
  private final List<Grid> next = List.of(Synthetic.female().select(AGES, new Range(1950, 2022)));

  @Param({"forward-surface", "forward-factor", "forward-bootstrap"})
  public String name = "";

  private @Nullable Fit fit;

  private Model model() {
    return Models.standard().named(name);
  }

  @Setup
  public void setUp() {
    fit = cold();
  }

  @Benchmark
  public Fit cold() {
    return model().fit(data, ModelSettings.DEFAULT);
  }

  @Benchmark
  public Step newRelease() {
    return model().update(requireNonNull(fit), next);
  }

  /** Every age, on 2,000 paths over 100 years. */
  @Benchmark
  public double[] paths() {
    double[] rates = new double[2000];
    Scenarios scenarios = model().project(requireNonNull(fit)).scenarios(1, 0, rates.length, 2121);
    for (int year = 2022; year <= 2121; year++) {
      for (int age = AGES.first(); age <= AGES.last(); age++) {
        scenarios.rates(0, age, year, rates);
      }
    }
    return rates;
  }
}
