package dev.halley.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.Window;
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

/** The paper's sizes, on generated data: two sexes, 51 years and each law's default ages. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class LawsBenchmark {
  @Param({"makeham-cir", "modified-thiele-cir"})
  public String law = "";

  private List<Grid> data = List.of();
  private @Nullable Fit previous;

  @Setup
  public void fit() {
    previous = model().fit(window(2016), ModelSettings.DEFAULT);
    data = window(2017);
  }

  private Model model() {
    return Models.standard().named(law);
  }

  private List<Grid> window(int lastYear) {
    return new Window(null, new Range(1967, lastYear), 1)
        .select(model().info(), List.of(Synthetic.male(), Synthetic.female()));
  }

  @Benchmark
  public Fit cold() {
    return model().fit(data, ModelSettings.DEFAULT);
  }

  @Benchmark
  public Fit warm() {
    return model().refit(requireNonNull(previous), data);
  }

  @Benchmark
  public Step update() {
    return model().update(requireNonNull(previous), data);
  }
}
