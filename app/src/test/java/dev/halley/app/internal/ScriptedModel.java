package dev.halley.app.internal;

import dev.halley.models.Diagnostics;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Projection;
import dev.halley.models.Step;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;

/** The afns model, but for populations whose names ask its refits to misbehave. */
final class ScriptedModel implements Model {
  private final Model real = Models.standard().named("afns");

  /**
   * A refit of a population named {@code slow} waits for this; one named {@code hangs} never ends.
   */
  final CountDownLatch slowMayFinish = new CountDownLatch(1);

  private final Set<String> fitted = ConcurrentHashMap.newKeySet();

  private Fit scripted(List<Grid> data, Supplier<Fit> honest) {
    String population = data.get(0).population();
    if (fitted.add(population)) {
      return honest.get();
    }
    try {
      if (population.contains("hangs")) {
        new CountDownLatch(1).await();
      } else if (population.contains("slow")) {
        slowMayFinish.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
    if (population.contains("throws")) {
      throw new ArithmeticException("scripted failure");
    }
    return population.contains("worse") ? worse(honest.get()) : honest.get();
  }

  private static Fit worse(Fit fit) {
    Diagnostics was = fit.diagnostics();
    return new Fit(
        fit.model(),
        fit.settings(),
        fit.populations(),
        fit.ages(),
        fit.years(),
        fit.parameters(),
        fit.state(),
        new Diagnostics(
            was.logLikelihood() - 500,
            was.objective() - 500,
            was.cells(),
            was.parameterCount(),
            true,
            1,
            List.of()));
  }

  @Override
  public ModelInfo info() {
    return real.info();
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    return scripted(data, () -> real.fit(data, settings));
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    return scripted(data, () -> real.refit(previous, data));
  }

  @Override
  public Step update(Fit fit, List<Grid> data) {
    return real.update(fit, data);
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    return real.replay(fit, data);
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    return real.reanchor(fit, data);
  }

  @Override
  public Projection project(Fit fit) {
    return real.project(fit);
  }
}
