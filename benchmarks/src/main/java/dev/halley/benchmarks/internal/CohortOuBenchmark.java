package dev.halley.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Window;
import dev.halley.models.internal.Synthetic;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The paper's 11 cohorts by 19 ages, and a track's default window, on generated data. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class CohortOuBenchmark {
  private final Model model = Models.standard().named("cohort-ou");

  @Param({"paper", "track"})
  public String size = "";

  private List<Grid> data = List.of();
  private @Nullable Fit previous;

  @Setup
  public void fit() {
    previous = model.fit(window(0), ModelSettings.DEFAULT);
    data = window(1);
  }

  private List<Grid> window(int later) {
    Window window =
        size.equals("paper")
            ? new Window(
                new Range(40, 58),
                null,
                1,
                IntStream.rangeClosed(0, 10).mapToObj(step -> 1910 + later + 5 * step).toList())
            : new Window(null, new Range(1950, 2018 + later), 1);
    return window.select(model.info(), List.of(Synthetic.male()));
  }

  @Benchmark
  public Fit cold() {
    return model.fit(data, ModelSettings.DEFAULT);
  }

  @Benchmark
  public Fit warm() {
    return model.refit(requireNonNull(previous), data);
  }
}
