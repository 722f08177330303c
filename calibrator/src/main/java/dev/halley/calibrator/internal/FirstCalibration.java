package dev.halley.calibrator.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationCause;
import dev.halley.avro.Gauges;
import dev.halley.avro.ModelFit;
import dev.halley.avro.PopulationCells;
import dev.halley.avro.TrackDefinition;
import dev.halley.avro.TrackSettings;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.schemas.internal.convert.Fits;
import dev.halley.schemas.internal.convert.Grids;
import java.util.List;
import java.util.Map;

/** Calibrates a track with no Kafka. */
public final class FirstCalibration {
  private FirstCalibration() {}

  /**
   * The fit and observed rates that the track would publish if it got these histories at once.
   *
   * @throws ModelException if the model cannot be fitted to them
   */
  public static Calibration of(
      TrackDefinition track, List<Grid> histories, boolean synthetic, Models models) {
    TrackSettings settings = track.getSettings();
    ModelSettings choices = Fits.settings(settings.getChoices());
    Model model = models.named(settings.getModel(), choices, histories.size());
    ModelFit fit =
        Fits.toAvro(
            model.fit(Fits.window(settings).select(model.info(), choices, histories), choices));
    return Calibration.newBuilder()
        .setTrack(track.getTrack())
        .setSequence(1)
        .setCause(CalibrationCause.REFIT)
        .setFit(fit)
        .setFitSequence(1)
        .setSettings(settings)
        .setReleases(List.of())
        .setVersions(Map.of())
        .setGauges(Gauges.newBuilder().build())
        .setObserved(
            histories.stream().map(history -> observed(history.byCalendarYear(), fit)).toList())
        .setSynthetic(synthetic)
        .build();
  }

  private static PopulationCells observed(Grid history, ModelFit fit) {
    Range ages = Grids.range(fit.getAges());
    return Grids.populationCells(
        history.population(),
        Grids.yearBasis(history.basis()),
        TrackReports.fixingYears(fit).stream()
            .filter(history.years()::contains)
            .mapToObj(
                year -> Grids.yearCells(year, ages, age -> Cell.ofRate(history.rate(age, year))))
            .toList());
  }
}
