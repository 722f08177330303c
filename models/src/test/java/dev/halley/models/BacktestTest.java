package dev.halley.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.halley.models.internal.Synthetic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacktestTest {
  private static final Model LEE_CARTER = Models.standard().named("lee-carter");
  private static final Grid MALE = Synthetic.male();
  private static final Backtest SHORT = new Backtest(new Range(60, 89), 20, List.of(1990, 2000), 3);

  /** Lee-Carter on a group's first member, under any declaration, keeping what it is given. */
  private record Spy(ModelInfo info, List<List<Grid>> seen) implements Model {
    Spy(int minimumYears, ModelInfo.Trait... traits) {
      this(
          new ModelInfo(
              "spy",
              "",
              SHORT.ages(),
              minimumYears,
              Set.of(Basis.PERIOD),
              Set.of(traits),
              Map.of()),
          new ArrayList<>());
    }

    @Override
    public Fit fit(List<Grid> data, ModelSettings settings) {
      seen.add(data);
      return LEE_CARTER.fit(data.subList(0, 1), settings);
    }

    @Override
    public Step update(Fit fit, List<Grid> data) {
      throw new AssertionError("a backtest gives a model data only to fit");
    }

    @Override
    public Fit replay(Fit fit, List<Grid> data) {
      return update(fit, data).fit();
    }

    @Override
    public Fit reanchor(Fit fit, List<Grid> data) {
      return update(fit, data).fit();
    }

    @Override
    public Projection project(Fit fit) {
      return LEE_CARTER.project(fit);
    }
  }

  @Test
  void noFitSeesDataAfterItsOrigin() {
    Spy spy = new Spy(5);
    assertThat(SHORT.run(spy, ModelSettings.DEFAULT, List.of(MALE)).cases()).hasSize(2);
    assertThat(spy.seen())
        .containsExactly(
            List.of(MALE.select(SHORT.ages(), new Range(1971, 1990))),
            List.of(MALE.select(SHORT.ages(), new Range(1981, 2000))));
    assertThat(spy.seen().get(0).get(0).rate(70, 1991)).isNaN();
  }

  @Test
  void aModelGetsTheHistoryThatItNeedsAndItsFailuresAreTold() {
    Spy spy = new Spy(45);
    BacktestResult result = SHORT.run(spy, ModelSettings.DEFAULT, List.of(MALE));
    assertThat(spy.seen().get(0).get(0).years()).isEqualTo(new Range(1956, 2000));
    assertThat(result.failures()).hasSize(1);
    assertThat(result.failures().get(0).cause()).contains("needs 45 years", "has 41");
    assertThat(
            SHORT.run(LEE_CARTER, ModelSettings.DEFAULT, List.of(MALE)).sharedWith(result).cases())
        .extracting(BacktestResult.Case::origin)
        .containsExactly(2000);
  }

  @Test
  void aJointModelTakesTheTwoSexesOfACountry() {
    Spy spy = new Spy(5, ModelInfo.Trait.JOINT);
    SHORT.run(
        spy,
        ModelSettings.DEFAULT,
        List.of(Synthetic.female(), Synthetic.population("synthetic2.male", 2), MALE));
    assertThat(spy.seen()).extracting(List::size).containsExactly(2, 2, 1, 1);
    assertThat(spy.seen().get(0))
        .extracting(Grid::population)
        .containsExactly(Synthetic.FEMALE, Synthetic.MALE);
  }

  @Test
  void threadsDoNotChangeTheResult() {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      assertThat(SHORT.run(LEE_CARTER, group -> ModelSettings.DEFAULT, List.of(MALE), pool))
          .isEqualTo(SHORT.run(LEE_CARTER, ModelSettings.DEFAULT, List.of(MALE)));
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void zeroDeathsCountAsAHalf() {
    Grid grid =
        Grid.of(
            "synthetic.male",
            Basis.PERIOD,
            SHORT.ages(),
            new Range(1990, 1991),
            (age, year) -> Cell.ofCounts(year == 1990 ? 2 : 0, 100));
    assertThat(SHORT.lastTable(List.of(grid)).overall().meanAbsLogError())
        .isCloseTo(Math.log(4), within(1e-12));
  }

  @Test
  void crpsOfAUniformForecastIsItsClosedForm() {
    // The integral of (F - step at y) squared is (y^3 + (1 - y)^3) / 3.
    double[] sample = IntStream.range(0, 10_000).mapToDouble(i -> (i + 0.5) / 10_000).toArray();
    assertThat(SurvivalSum.crps(sample, 0.2)).isCloseTo(0.52 / 3, within(1e-4));
  }
}
