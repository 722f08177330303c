package dev.halley.benchmarks.internal;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.internal.Synthetic;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Cold fits to a synthetic population, on 101 ages by 51 years. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class BaselinesBenchmark {
  private final List<Grid> data =
      List.of(Synthetic.male().select(new Range(0, 100), new Range(1961, 2011)));

  @Benchmark
  public Fit leeCarter() {
    return fit("lee-carter");
  }

  @Benchmark
  public Fit cbd() {
    return fit("cbd");
  }

  @Benchmark
  public Fit pSpline() {
    return fit("p-spline");
  }

  private Fit fit(String model) {
    return Models.standard().named(model).fit(data, ModelSettings.DEFAULT);
  }
}
