package dev.halley.calibrator.internal;

import static dev.halley.calibrator.internal.Bench.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationCause;
import dev.halley.avro.Thresholds;
import dev.halley.avro.TrackAction;
import dev.halley.avro.YearCells;
import dev.halley.schemas.internal.Topics;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The model's innovation is a year's change in shift over 0.01. */
class TriggersTest extends OnBench {
  private int year = 2000;
  private double shift;

  @BeforeEach
  void fit() {
    bench.fitted();
  }

  /** Sends years with these innovations, and returns the refits, as "year reason". */
  private List<String> refitsAfter(double... innovations) {
    for (double innovation : innovations) {
      shift += innovation * WalkModel.SIGMA;
      bench.year(++year, shift);
      bench.answerAll();
    }
    return refits();
  }

  private List<String> refits() {
    bench.answerAll();
    return bench.calibrations().stream()
        .filter(calibration -> calibration.getCause() == CalibrationCause.REFIT)
        .map(
            calibration ->
                calibration.getFit().getYears().getLast()
                    + " "
                    + calibration.getRefit().getReason())
        .toList();
  }

  @Test
  void aSurpriseFiresAboveItsThresholdAndNotBelow() {
    assertThat(refitsAfter(0, 0, 2.9, -2.9, 0, -3.1)).containsExactly("2006 SURPRISE");
  }

  @Test
  void aSurpriseIsJudgedAgainstTheRecentInnovations() {
    assertThat(refitsAfter(2.5, -2.5, 2.5, -7, 8)).containsExactly("2005 SURPRISE");
  }

  @Test
  void aSurpriseWaitsOutTheCoolDown() {
    assertThat(refitsAfter(0, 9, 0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void driftFiresWhenSmallErrorsAddUpInEitherDirection(double sign) {
    // Each adds 1 - 0.5 to the CUSUM, and the ninth takes it above 4.
    double[] steady = new double[9];
    Arrays.fill(steady, 0.99 * sign);
    assertThat(refitsAfter(steady)).containsExactly("2009 DRIFT");
  }

  @Test
  void errorsThatCancelCauseOnlyTheRoutineRefit() {
    assertThat(refitsAfter(1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1)).containsExactly("2010 STALE");
  }

  @Test
  void aRevisionFiresOnItsRootMeanSquareOverTheWindow() {
    // One year of twenty, moved by s, gives s / sqrt(20); the threshold of 0.01 lies at s = 0.0447.
    bench.year(1990, 0.044);
    assertThat(refits()).isEmpty();
    bench.year(1991, 0.01);
    assertThat(refits()).containsExactly("2000 REVISION");
  }

  @Test
  void aRevisionAtAgesThatAreNotFittedDoesNothing() {
    bench.send(
        table(1990, 1990, 0)
            .setYears(List.of(new YearCells(1990, 99, List.of(), List.of(), List.of(0.9)))));
    assertThat(bench.calibrations()).isEmpty();
  }

  @Test
  void newSettingsRefitOnlyIfTheyBearOnTheFit() {
    bench.plan(
        Bench.settings().setThresholds(Thresholds.newBuilder().setSurprise(9).build()).build());
    assertThat(bench.calibrations())
        .extracting(Calibration::getCause, Calibration::getAwaitingRefit)
        .containsExactly(tuple(CalibrationCause.NEW_SETTINGS, false));
    assertThat(refitsAfter(0, 0, 8)).isEmpty();

    bench.plan(Bench.settings().setWindow(30).build());
    assertThat(refits()).containsExactly("2003 SETTINGS");
  }

  @Test
  void anOperatorCanAlwaysAsk() {
    bench.command(TrackAction.REFIT);
    assertThat(refits()).containsExactly("2000 OPERATOR");
    assertThat(bench.latest(Topics.TRACK_STATUSES).getCommands()).containsExactly("REFIT");
  }
}
