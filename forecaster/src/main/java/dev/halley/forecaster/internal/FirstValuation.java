package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.DefinitionVersion;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.Valuation;
import dev.halley.avro.ValuationCause;
import dev.halley.avro.internal.VersionedCurve;
import dev.halley.models.Models;
import dev.halley.pricing.PricingException;
import dev.halley.schemas.internal.Hashes;
import dev.halley.schemas.internal.convert.Portfolios;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Values a portfolio with no Kafka, by the same steps as the pipeline. */
public final class FirstValuation {
  private FirstValuation() {}

  /**
   * The valuation of a portfolio that has had none before.
   *
   * @param calibrations one for each of its tracks
   * @throws PricingException with the words of the status that the pipeline would give
   */
  public static Valuation of(
      PortfolioDefinition portfolio,
      CurveDefinition curve,
      List<Calibration> calibrations,
      Models models) {
    Appraisal.Outcome outcome =
        new Appraisal(
                new DefinitionVersion(portfolio.getName(), 1L, Portfolios.hash(portfolio)),
                portfolio,
                0)
            .on(
                new Holdings(
                    portfolio,
                    Optional.of(
                        new VersionedCurve(
                            new DefinitionVersion(curve.getName(), 1L, Hashes.sha256(curve)),
                            curve)),
                    calibrations.stream()
                        .collect(Collectors.toMap(Calibration::getTrack, one -> one)),
                    Set.of()),
                new Forecasts(models),
                ValuationCause.PORTFOLIO);
    return outcome
        .result()
        .filter(Valuation.class::isInstance)
        .map(Valuation.class::cast)
        .orElseThrow(() -> new PricingException(outcome.status().getDetail()));
  }
}
