package dev.halley.models.internal.forward;

import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.ModelException;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Quantity;
import dev.halley.models.internal.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Section 3.3's five-parameter volatility, or several independent ones as in appendix D.1. */
public final class ForwardSurface extends ForwardModel {
  private static final String FACTORS = "factors";
  private static final String RESAMPLES = "resamples";

  public ForwardSurface() {
    super(
        "forward-surface",
        "A five-parameter volatility of the whole forecast, by maximum likelihood",
        Map.of(
            FACTORS,
            "how many independent volatilities, from 1 (default) to 3",
            RESAMPLES,
            "behind the standard errors (default 100; 0 for none)",
            MeanRevision.OPTION,
            MeanRevision.SELF_CONSISTENT_FIRST));
  }

  private static boolean selfConsistent(ModelSettings settings) {
    return MeanRevision.of(settings, MeanRevision.SELF_CONSISTENT) == MeanRevision.SELF_CONSISTENT;
  }

  private static int resamples(ModelSettings settings) {
    return Options.integer(settings, RESAMPLES, 100, 0, 10_000);
  }

  private static VolatilityFit fitting(ForecastSeries series, ModelSettings settings) {
    return new VolatilityFit(
        series, Options.integer(settings, FACTORS, 1, 1, 3), selfConsistent(settings));
  }

  @Override
  protected Estimate estimate(
      ForecastSeries series, ModelSettings settings, @Nullable Fit previous) {
    if (resamples(settings) == 1) {
      throw new ModelException("the option resamples is 1; it must be 0, or 2 or more");
    }
    return fitting(series, settings)
        .search(previous == null ? List.of() : Volatility.of(previous))
        .estimate();
  }

  @Override
  protected double logLikelihood(Fit fit, ForecastSeries series) {
    return fitting(series, fit.settings()).logLikelihood(Volatility.of(fit));
  }

  @Override
  public Projection project(Fit fit) {
    ForecastSeries series = ForecastSeries.of(fit);
    double[][] loadings =
        Volatility.of(fit).stream()
            .map(volatility -> new YearShock(volatility, fit.ages()))
            .flatMap(shock -> Arrays.stream(shock.revision))
            .map(one -> Shocks.byLag(one, fit.ages().size()))
            .toArray(double[][]::new);
    return new ForwardProjection(
        series,
        new Shocks.Normal(loadings),
        selfConsistent(fit.settings()) ? null : RevisionLikelihood.mean(series.revisions()));
  }

  @Override
  public List<Quantity> analysis(Fit fit, List<Grid> data) {
    ForecastSeries series = ForecastSeries.of(fit);
    List<Quantity> analysis = new ArrayList<>(RevisionChecks.of(series));
    ModelSettings settings = fit.settings();
    if (resamples(settings) > 0) {
      analysis.addAll(
          fitting(series, settings)
              .standardErrors(Volatility.of(fit), resamples(settings), settings.seed()));
    }
    return analysis;
  }
}
