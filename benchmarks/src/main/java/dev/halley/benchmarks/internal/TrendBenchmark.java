package dev.halley.benchmarks.internal;

import dev.halley.models.Fit;
import dev.halley.models.Forecast;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.Surface;
import dev.halley.models.internal.Synthetic;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The default model on ages 20-100 and 40 years of a generated population. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class TrendBenchmark {
  private static final Range AGES = new Range(20, 100);

  private final Model model = Models.standard().named("trend");
  private final List<Grid> history = List.of(Synthetic.male().select(AGES, new Range(1970, 2010)));
  private final List<Grid> window = List.of(history.get(0).select(AGES, new Range(1970, 2009)));
  private final Fit fit = model.fit(window, ModelSettings.DEFAULT);

  @Benchmark
  public Fit coldFit() {
    return model.fit(window, ModelSettings.DEFAULT);
  }

  @Benchmark
  @OutputTimeUnit(TimeUnit.MICROSECONDS)
  public Step update() {
    return model.update(fit, history);
  }

  @Benchmark
  public Surface surface() {
    return Surface.of(Forecast.of(model, fit), 0, 1);
  }
}
