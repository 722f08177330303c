package dev.halley.benchmarks.internal;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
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

/** Three square-root factors on 50 ages and 33 years of a generated population. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class CirBenchmark {
  private static final Range AGES = new Range(50, 99);

  private final Model model = Models.standard().named("cir");
  private final List<Grid> window = List.of(Synthetic.male().select(AGES, new Range(1977, 2009)));
  private final List<Grid> next = List.of(Synthetic.male().select(AGES, new Range(1978, 2010)));
  private final Fit fit = model.fit(window, ModelSettings.DEFAULT);

  @Benchmark
  public Fit coldFit() {
    return model.fit(window, ModelSettings.DEFAULT);
  }

  @Benchmark
  public Fit warmRefit() {
    return model.refit(fit, next);
  }
}
