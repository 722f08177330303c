package dev.halley.calibrator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.avro.Release;
import dev.halley.avro.TrackAction;
import dev.halley.schemas.internal.convert.Releases;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class CalibratorMetricsTest extends OnBench {
  private double count(String name, String label, String value) {
    return bench.meters.get(name).tag(label, value).counter().count();
  }

  @Test
  void countersAreThereBeforeTheirFirstEvent() {
    assertThat(bench.meters.get("halley.refits.failed").counters())
        .extracting(Counter::count)
        .containsExactly(0.0, 0.0, 0.0);
  }

  @Test
  void releasesCountByOutcomeAndRefusedOnesNotAtAll() {
    bench.fitted();
    Release year = bench.year(2001, 0);
    bench.send(year);
    bench.withdraw(year);
    Release negative = Releases.identified(Bench.table(2002, 2002, 0));
    negative.getYears().get(0).getDeaths().set(3, -1.0);
    bench.send(negative);

    assertThat(count("halley.releases", "outcome", "applied")).isEqualTo(2);
    assertThat(count("halley.releases", "outcome", "unchanged")).isEqualTo(1);
    assertThat(count("halley.releases", "outcome", "withdrawn")).isEqualTo(1);
    // The step to 2001, and the replay without it.
    assertThat(bench.meters.get("halley.update.duration").tag("model", "walk").timer().count())
        .isEqualTo(2);
  }

  @Test
  void aRefitCountsOnceAndWaitsFromItsFirstAsking() {
    bench.fitted().command(TrackAction.REFIT);
    bench.driver.advanceClock(Duration.ofSeconds(601));
    bench.driver.advanceClock(Duration.ofSeconds(99));
    bench.model.sabotage = fit -> WalkModel.altered(fit, Double.NaN, 10);
    bench.answerAll();

    assertThat(count("halley.refits", "reason", "first_fit")).isEqualTo(1);
    assertThat(count("halley.refits", "reason", "operator")).isEqualTo(1);
    assertThat(count("halley.refits.failed", "outcome", "rejected")).isEqualTo(1);
    assertThat(count("halley.refits.failed", "outcome", "failed")).isZero();
    Timer waits = bench.meters.get("halley.refit.wait").timer();
    assertThat(waits.count()).isEqualTo(2);
    assertThat(waits.totalTime(TimeUnit.SECONDS)).isEqualTo(700);
  }
}
