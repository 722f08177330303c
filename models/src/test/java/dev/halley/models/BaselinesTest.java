package dev.halley.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.halley.models.internal.Synthetic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What lee-carter, cbd and p-spline have in common, on synthetic data. */
class BaselinesTest {
  static final List<Model> MODELS =
      Stream.of("lee-carter", "cbd", "p-spline").map(Models.standard()::named).toList();

  private static final Grid MALE =
      Synthetic.male().select(new Range(55, 89), new Range(1980, 2023));

  private static List<Grid> upTo(int last, Grid.Cells cells) {
    return List.of(
        Grid.of(MALE.population(), Basis.PERIOD, MALE.ages(), new Range(1980, last), cells));
  }

  private static Fit fit(Model model, int last, Grid.Cells cells) {
    return model.fit(upTo(last, cells), ModelSettings.DEFAULT);
  }

  private static void assertAlike(Model model, Fit actual, Fit expected, double percent) {
    Projection first = model.project(actual);
    Projection second = model.project(expected);
    int year = expected.years().last() + 5;
    for (int age : new int[] {55, 70, 89}) {
      for (double score : new double[] {0, 1}) {
        assertThat(first.quantile(0, age, year, score).orElseThrow())
            .isCloseTo(
                second.quantile(0, age, year, score).orElseThrow(), withinPercentage(percent));
      }
    }
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void replayEndsWhereUpdatesDo(Model model) {
    Grid.Cells gappy =
        (age, year) ->
            year == 1980 || year == 2012 || (age + year) % 17 == 0
                ? Cell.MISSING
                : MALE.cell(age, year);
    ModelSettings settings = ModelSettings.DEFAULT.withYearWeights(Map.of(2011, 0.0, 2014, 0.3));
    Fit start = model.fit(upTo(2009, gappy), settings);
    Fit updated = start;
    for (int year = 2010; year <= 2014; year++) {
      updated = model.update(updated, upTo(2023, gappy)).fit();
      Fit replayed = model.replay(start, upTo(year, gappy));
      assertAlike(model, updated, replayed, 1e-6);
      assertThat(updated.parameters()).isEqualTo(start.parameters());
      assertThat(updated.diagnostics().objective())
          .isCloseTo(replayed.diagnostics().objective(), within(1e-3));
    }
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void aYearOfNoWeightIsAMissingYear(Model model) {
    for (int last : new int[] {2020, 2023}) {
      Fit weighted =
          model.fit(
              upTo(last, MALE::cell), ModelSettings.DEFAULT.withYearWeights(Map.of(2020, 0.0)));
      assertAlike(
          model,
          weighted,
          fit(model, last, (age, year) -> year == 2020 ? Cell.MISSING : MALE.cell(age, year)),
          1e-6);
    }
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void aPandemicSurprisesAndCountsByItsWeight(Model model) {
    Innovation innovation =
        model.update(fit(model, 2019, MALE::cell), upTo(2023, MALE::cell)).innovation();
    assertThat(innovation.size()).isGreaterThan(5);
    assertThat(innovation.direction()).isGreaterThan(5);
    assertThat(
            DoubleStream.of(0, 0.5, 1)
                .mapToObj(weight -> ModelSettings.DEFAULT.withYearWeights(Map.of(2020, weight)))
                .map(
                    settings ->
                        model
                            .project(model.fit(upTo(2020, MALE::cell), settings))
                            .rate(0, 70, 2025)))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void ratesAloneGiveNearlyTheSameForecast(Model model) {
    assertAlike(
        model,
        fit(model, 2009, (age, year) -> Cell.ofRate(MALE.rate(age, year))),
        fit(model, 2009, MALE::cell),
        3);
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void takesEmptyAgesAndZeroDeaths(Model model) {
    Grid.Cells thin =
        (age, year) ->
            age == 75
                ? Cell.MISSING
                : Cell.ofCounts(
                    age == 56 || year == 1990 ? 0 : Math.rint(MALE.deaths(age, year) / 500),
                    MALE.exposure(age, year) / 500);
    Fit fit = fit(model, 2009, thin);
    assertThat(fit.diagnostics().converged()).isTrue();
    assertThat(Plausibility.objection(model, fit, upTo(2009, thin))).isEmpty();
    assertThat(model.project(fit).rate(0, 75, 2000))
        .isCloseTo(MALE.rate(75, 2000), withinPercentage(15));
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void constantRatesStayConstant(Model model) {
    Fit fit = fit(model, 2009, (age, year) -> MALE.cell(age, 1980));
    assertThat(model.project(fit).rate(0, 70, 2030))
        .isCloseTo(MALE.rate(70, 1980), withinPercentage(0.1));
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void aRefitBeatsTheOldParameters(Model model) {
    Fit old = fit(model, 2009, MALE::cell);
    List<Grid> later = List.of(MALE.select(MALE.ages(), new Range(1988, 2017)));
    Fit refit = model.refit(old, later);
    assertThat(refit.diagnostics().objective())
        .isGreaterThanOrEqualTo(model.reanchor(old, later).diagnostics().objective());
    assertAlike(model, refit, model.fit(later, ModelSettings.DEFAULT), 0.5);
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void scenariosFollowTheClosedForm(Model model) {
    Projection projection = model.project(fit(model, 2009, MALE::cell));
    double[] rates = new double[20_000];
    Scenarios scenarios = projection.scenarios(1, 0, rates.length, 2030);
    scenarios.rates(0, 80, 2030, rates);
    double upper = projection.quantile(0, 80, 2030, 1.2815515655).orElseThrow();
    assertThat(Arrays.stream(rates).filter(rate -> rate > upper).count()).isBetween(1850L, 2150L);

    scenarios.forecastAt(2009).rates(0, 80, 2030, rates);
    assertThat(rates[7]).isCloseTo(projection.rate(0, 80, 2030), withinPercentage(1e-9));

    scenarios.rates(0, 80, 2015, rates);
    double departure = rates[7] / projection.rate(0, 80, 2015);
    scenarios.forecastAt(2015).rates(0, 80, 2030, rates);
    assertThat(rates[7] / projection.rate(0, 80, 2030)).isCloseTo(departure, withinPercentage(0.1));
  }

  @ParameterizedTest
  @FieldSource("MODELS")
  void refusesAShortHistory(Model model) {
    assertThatThrownBy(() -> fit(model, 1985, MALE::cell))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(model.info().name(), "needs 10 years", "has 6");
  }
}
