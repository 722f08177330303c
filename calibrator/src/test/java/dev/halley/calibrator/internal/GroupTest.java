package dev.halley.calibrator.internal;

import static dev.halley.calibrator.internal.Bench.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.halley.avro.Alert;
import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationCause;
import dev.halley.avro.Span;
import dev.halley.avro.TrackDefinition;
import dev.halley.avro.TrackPhase;
import dev.halley.models.ModelInfo;
import dev.halley.schemas.internal.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GroupTest extends OnBench {
  private static final String GROUP = "walk@pair";

  @BeforeEach
  void defineTheGroup() {
    restartWith(ModelInfo.Trait.JOINT);
    bench.plan(
        List.of(),
        new TrackDefinition(GROUP, List.of("a", "b"), Bench.settings().build()),
        new TrackDefinition("walk@a", List.of("a"), Bench.settings().build()));
  }

  private List<Calibration> ofTheGroup() {
    bench.answerAll();
    return bench.calibrations().stream()
        .filter(calibration -> calibration.getTrack().equals(GROUP))
        .toList();
  }

  @Test
  void aLateMembersYearRewindsTheGroupAndEndsWhereBothTogetherWould() {
    bench.send(table("a", 1980, 2000, 0));
    bench.send(table("b", 1985, 1998, 0.2));
    assertThat(ofTheGroup())
        .extracting(one -> one.getFit().getYears())
        .containsExactly(new Span(1981, 2000));

    bench.send(table("b", 1999, 2000, 0.2));
    assertThat(ofTheGroup())
        .singleElement()
        .satisfies(
            late -> {
              assertThat(late.getCause()).isEqualTo(CalibrationCause.NEW_DATA);
              assertThat(late.getRewoundFrom()).isEqualTo(1999);
              assertThat(late.getVersions()).isEqualTo(Map.of("a", 1L, "b", 2L));
              assertThat(lastLevel(late)).isCloseTo(0.1, within(1e-12));
            });
  }

  @Test
  void membersThatComeOneAfterTheOtherRaiseNoAlert() {
    bench.driver.advanceClock(Duration.ofSeconds(50));
    bench.send(table("a", 1980, 2000, 0));
    bench.driver.advanceClock(Duration.ofSeconds(50));
    bench.send(table("b", 1980, 2000, 0));
    assertThat(ofTheGroup()).hasSize(1);

    bench.plan(
        List.of(), new TrackDefinition("walk@later", List.of("a", "b"), Bench.settings().build()));
    bench.answerAll();
    bench.driver.advanceClock(Duration.ofMinutes(5));
    assertThat(bench.calibrations())
        .extracting(Calibration::getTrack)
        .containsExactly("walk@later");
    assertThat(bench.alerts()).isEmpty();
  }

  @Test
  void anUnknownMemberIsNamedAndBlocksNothingElse() {
    assertThat(bench.latest(Topics.TRACK_STATUSES).getDetail()).contains("observations of a or b");
    bench.driver.advanceClock(Duration.ofSeconds(61));
    assertThat(bench.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("observations of a or b");

    bench.send(table("a", 1980, 2000, 0));
    bench.year(2001, 0);
    bench.answerAll();
    bench.driver.advanceClock(Duration.ofSeconds(61));
    bench.driver.advanceClock(Duration.ofSeconds(61));

    assertThat(bench.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("observations of b;");
    assertThat(bench.calibrations()).extracting(Calibration::getTrack).containsExactly("walk@a");
  }

  @Test
  void membersWithNothingInCommonAreToldSo() {
    bench.send(table("a", 1990, 2000, 0));
    bench.send(table("b", 1950, 1985, 0));

    assertThat(ofTheGroup()).isEmpty();
    assertThat(bench.latest(Topics.ALERTS).getMessage())
        .contains("do not overlap", "b has ages 55-100 in 1950-1985");
  }

  @Test
  void aGroupThatNeverHadDataRetiresWithThePlan() {
    bench.plan(List.of());
    assertThat(bench.latest(Topics.TRACK_STATUSES).getPhase()).isEqualTo(TrackPhase.RETIRED);
  }
}
