package dev.halley.calibrator.internal;

import static dev.halley.calibrator.internal.Bench.POPULATION;
import static dev.halley.calibrator.internal.Bench.TRACK;
import static dev.halley.calibrator.internal.Bench.settings;
import static dev.halley.calibrator.internal.Bench.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.avro.RefitReason;
import dev.halley.avro.TrackDefinition;
import dev.halley.schemas.internal.Topics;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplanningTest extends OnBench {
  @Test
  void aRefitOwedToNewSettingsIsTriedAgainWhenOnlyEarlierYearsCome() {
    bench.fitted().model.sabotage = fit -> WalkModel.altered(fit, Double.NaN, 0);
    bench.plan(settings().setWindow(120).build());
    bench.answerAll();
    bench.model.sabotage = fit -> fit;

    bench.send(table(1881, 1899, 0));
    bench.answerAll();

    var latest = bench.latest(Topics.CALIBRATIONS);
    assertThat(latest.getRefit().getReason()).isEqualTo(RefitReason.SETTINGS);
    assertThat(latest.getFit().getYears().getFirst()).isEqualTo(1881);
  }

  @Test
  void aTrackThatReturnsToItsOwnPopulationIsNotLeftRetired() {
    String reviewedFirst = "a.male";
    bench.plan(
        settings().build(), new TrackDefinition(TRACK, List.of(reviewedFirst), settings().build()));
    bench.send(table(reviewedFirst, 1900, 2000, 0));
    bench.fitted().plan(settings().build());
    bench.answerAll();

    assertThat(bench.calibrations())
        .filteredOn(calibration -> calibration.getTrack().equals(TRACK))
        .extracting(calibration -> calibration.getFit().getPopulations())
        .containsExactly(List.of(POPULATION));
  }
}
