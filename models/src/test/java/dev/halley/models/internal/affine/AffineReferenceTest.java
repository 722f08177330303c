package dev.halley.models.internal.affine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Fit;
import dev.halley.models.FitQuality;
import dev.halley.models.Fixtures;
import dev.halley.models.Forecast;
import dev.halley.models.Grid;
import dev.halley.models.ModelSettings;
import dev.halley.models.Plausibility;
import dev.halley.models.Range;
import dev.halley.models.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AffineReferenceTest {
  private static final FactorStructure AFNS = new NelsonSiegel();

  private final ObjectMapper json = new ObjectMapper();

  @Test
  void matchesTheReferenceAtFixedParameters() throws IOException {
    JsonNode reference =
        json.readTree(SharedData.path("reference/affine-fixed-parameters.json").toFile())
            .at("/models/afns_independent");
    JsonNode given = reference.get("parameters");
    AffineParameters parameters = new AffineParameters(AFNS);
    Arrays.setAll(parameters.x0, i -> given.get("x0").get(i).asDouble());
    Arrays.setAll(parameters.kappa, i -> given.get("kappa").get(i).asDouble());
    Arrays.setAll(parameters.sigma, i -> given.get("sigma").get(i).asDouble());
    parameters.delta[0] = given.get("delta").asDouble();
    parameters.r1 = given.get("r1").asDouble();
    parameters.r2 = given.get("r2").asDouble();
    parameters.rc = given.get("rc").asDouble();
    Grid cohorts = cohorts();
    AffineSystem system = new AffineSystem(AFNS, 50);

    double logLikelihood =
        system.logLikelihood(
            parameters,
            new AverageForces(cohorts, cohorts.ages(), cohorts.years(), ModelSettings.DEFAULT));

    JsonNode exact = reference.get("exact");
    assertThat(logLikelihood)
        .isCloseTo(exact.at("/standard_filter/log_likelihood").asDouble(), within(1e-6));
    assertThat(system.filter.mean())
        .containsExactly(numbers(exact.at("/standard_filter/last_filtered_state")), within(1e-12));
    int[] terms = {0, 9, 24, 49};
    for (int i = 0; i < terms.length; i++) {
      assertThat(system.loadings.intercept[terms[i]])
          .isCloseTo(exact.get("A").get(i).asDouble(), withinPercentage(1e-9));
      assertThat(Arrays.copyOfRange(system.loadings.slopes, 3 * terms[i], 3 * terms[i] + 3))
          .containsExactly(numbers(exact.get("B").get(i)), within(1e-11));
    }
  }

  @Test
  void aColdFitReachesTheBestKnownLikelihood() throws IOException {
    assertThat(
            Fixtures.AFNS
                .fit(List.of(cohorts()), ModelSettings.DEFAULT)
                .diagnostics()
                .logLikelihood())
        .isGreaterThan(9852.4);
  }

  @Test
  void loadingsHoldWhereTheClosedFormsCancel() {
    Loadings loadings = new Loadings(new double[] {1}, 50);
    loadings.solve(new double[] {1e-14}, new double[] {4e-6});
    assertThat(loadings.slopes[49]).isCloseTo(1, within(1e-11));
    assertThat(loadings.intercept[49]).isCloseTo(-4e-6 * 50 * 50 / 6, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void everyUsWindowIsPlausible(int column) throws IOException {
    Map<String, Double> rates = new HashMap<>();
    for (String line : Files.readAllLines(SharedData.path("data/hmd/USA/Mx_1x1.txt"))) {
      String[] fields = line.strip().split("\\s+", -1);
      if (fields[0].matches("\\d{4}")) {
        rates.put(fields[0] + "/" + fields[1], Double.valueOf(fields[column]));
      }
    }
    Grid usa =
        Grid.of(
            "USA",
            Basis.PERIOD,
            new Range(50, 99),
            new Range(1950, 2023),
            (age, year) -> Cell.ofRate(rates.get(year + "/" + age)));
    Fit fit = Fixtures.AFNS.fit(Fixtures.years(usa, 1950, 1989), ModelSettings.DEFAULT);
    for (int year = 1989; year <= 2023; year++) {
      List<Grid> data = Fixtures.years(usa, year - 39, year);
      fit = Fixtures.AFNS.refit(fit, data);
      assertThat(Plausibility.objection(Fixtures.AFNS, fit, data)).isEmpty();
      assertThat(FitQuality.of(Fixtures.AFNS, fit, data).mare()).isLessThan(0.05);
      assertThat(Forecast.of(Fixtures.AFNS, fit).periodTable(0, 65, year + 60).lifeExpectancy(65))
          .isBetween(17.0, 28.0);
    }
  }

  /** The reference cohorts, each standing as one year. */
  private static Grid cohorts() throws IOException {
    List<double[]> rows =
        Files.readAllLines(SharedData.path("reference/us-male-cohort-mubar.csv")).stream()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(","))
                        .skip(2)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    return Grid.of(
        "USA.male",
        Basis.PERIOD,
        new Range(50, 99),
        new Range(1883, 1915),
        (age, year) -> {
          int term = age - 50;
          double before = term == 0 ? 0 : term * rows.get(term - 1)[year - 1883];
          return Cell.ofRate((term + 1) * rows.get(term)[year - 1883] - before);
        });
  }

  private double[] numbers(JsonNode array) {
    return json.convertValue(array, double[].class);
  }
}
