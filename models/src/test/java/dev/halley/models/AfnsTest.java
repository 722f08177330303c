package dev.halley.models;

import static dev.halley.models.Fixtures.AFNS;
import static dev.halley.models.Fixtures.FIT;
import static dev.halley.models.Fixtures.MALE;
import static dev.halley.models.Fixtures.years;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AfnsTest {
  private static Grid scaled(double by) {
    return Grid.of(
        MALE.population(),
        Basis.PERIOD,
        MALE.ages(),
        MALE.years(),
        (age, year) -> Cell.ofRate(by * MALE.rate(age, year)));
  }

  @Test
  void fitsGeneratedData() {
    List<Grid> data = years(MALE, 1970, 2009);
    assertThat(FIT.diagnostics().converged()).isTrue();
    assertThat(Plausibility.objection(AFNS, FIT, data)).isEmpty();
    assertThat(FitQuality.of(AFNS, FIT, data).mare()).isLessThan(0.02);
    assertThat(AFNS.fit(data, ModelSettings.DEFAULT)).isEqualTo(FIT);
  }

  @Test
  void qualityMeasuresAKnownMisfit() {
    Projection fitted = AFNS.project(FIT);
    Grid shifted =
        Grid.of(
            MALE.population(),
            Basis.PERIOD,
            FIT.ages(),
            FIT.years(),
            (age, year) -> Cell.ofRate(fitted.rate(0, age, year) + 0.002));
    assertThat(FitQuality.of(AFNS, FIT, List.of(shifted)).rmse()).isCloseTo(0.002, within(1e-12));
    assertThat(Plausibility.objection(AFNS, FIT, years(scaled(3), 1970, 2009)).orElseThrow())
        .contains("ages 50-59", "times the observed");
  }

  @Test
  void updatesEndWhereAReplayDoesDespiteGaps() {
    Grid gappy =
        Grid.of(
            MALE.population(),
            Basis.PERIOD,
            MALE.ages(),
            MALE.years(),
            (age, year) ->
                year == 2012 || (year == 2022 && age == 70) ? Cell.MISSING : MALE.cell(age, year));
    List<Grid> data = years(gappy, 1970, 2023);
    Fit stepped = FIT;
    for (int year = 2010; year <= 2023; year++) {
      stepped = AFNS.update(stepped, data).fit();
    }
    Fit replayed = AFNS.replay(FIT, data);
    for (Quantity state : replayed.state()) {
      assertThat(stepped.state(state.name())).containsExactly(state.values(), within(1e-10));
    }
    assertThat(stepped.diagnostics()).isEqualTo(replayed.diagnostics());
    assertThat(stepped.diagnostics().cells()).isEqualTo(53 * 50 - 30);
  }

  @Test
  void aRefitIsNoWorseThanTheReanchoredFit() {
    List<Grid> data = years(MALE, 1984, 2023);
    assertThat(AFNS.refit(FIT, data).diagnostics().objective())
        .isGreaterThan(AFNS.reanchor(FIT, data).diagnostics().objective());
  }

  @Test
  void aJumpStandsOutWithItsSign() {
    Innovation usual = AFNS.update(FIT, years(MALE, 1970, 2010)).innovation();
    Innovation worse = AFNS.update(FIT, years(scaled(1.2), 1970, 2010)).innovation();
    assertThat(worse.size()).isGreaterThan(3 * usual.size());
    assertThat(worse.direction()).isGreaterThan(1);
    assertThat(AFNS.update(FIT, years(scaled(0.8), 1970, 2010)).innovation().direction())
        .isLessThan(-1);
  }

  @Test
  void refusesWhatItCannotFit() {
    assertThatThrownBy(() -> AFNS.fit(years(MALE, 2000, 2004), ModelSettings.DEFAULT))
        .hasMessageContaining("needs 10 years");
    assertThatThrownBy(
            () ->
                AFNS.fit(
                    years(MALE, 1970, 2009),
                    ModelSettings.DEFAULT.withOptions(Map.of("projection", "x"))))
        .hasMessageContaining("random-walk or dynamics");
  }
}
