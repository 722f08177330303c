package dev.halley.benchmarks.internal;

import dev.halley.models.Fit;
import dev.halley.models.Forecast;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Window;
import dev.halley.models.internal.Synthetic;
import dev.halley.pricing.CallSpread;
import dev.halley.pricing.Curve;
import dev.halley.pricing.Direction;
import dev.halley.pricing.Portfolio;
import dev.halley.pricing.Position;
import dev.halley.pricing.Pricer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A 15-year call spread on a 25-payment annuity, on 50,000 paths of a generated population. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class HazardBenchmark {
  private final CallSpread spread =
      new CallSpread(
          Direction.RECEIVE,
          Synthetic.FEMALE,
          70,
          Synthetic.YEARS.last() + 16,
          25,
          0.03,
          13,
          14,
          1);
  private final Portfolio portfolio =
      Portfolio.of(List.of(new Position("spread", spread))).withScenarios(50_000, 1);
  private final Model gaussian = Models.standard().named("gaussian-gompertz");
  private final Model gamma = Models.standard().named("gamma-gompertz");
  private final Fit gaussianFit = fit(gaussian);
  private final Fit gammaFit = fit(gamma);

  private static Fit fit(Model model) {
    return model.fit(
        Window.DEFAULT.select(model.info(), List.of(Synthetic.female())), ModelSettings.DEFAULT);
  }

  private Map<String, Double> price(Model model, Fit fit) {
    return Pricer.presentValues(
        portfolio, new Curve.Flat(0), Map.of(Synthetic.FEMALE, Forecast.of(model, fit)));
  }

  @Benchmark
  public Map<String, Double> gaussianCallSpread() {
    return price(gaussian, gaussianFit);
  }

  @Benchmark
  public Map<String, Double> gammaCallSpread() {
    return price(gamma, gammaFit);
  }
}
