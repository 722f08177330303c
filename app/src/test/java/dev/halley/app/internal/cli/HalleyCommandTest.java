package dev.halley.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HalleyCommandTest {
  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  @Test
  void readPrintsTheChosenCellsAsCsv() throws IOException {
    write("Deaths", (age, year) -> age == 60 ? 25 : 0);
    write("Exposure to risk", (age, year) -> age == 60 ? 100 : 0);
    Outcome read =
        halley("read", folder, "--population", "SWE.male", "--ages", "60-61", "--years", "2000");
    assertThat(read.status()).isZero();
    List<String> lines = read.out().lines().toList();
    assertThat(lines)
        .hasSize(3)
        .startsWith("population,year,age,deaths,exposure,mx,qx")
        .endsWith("SWE.male,2000,61,0,0,,");
    // 1 - exp(-0.25) = 0.2211992169...
    assertThat(lines.get(1)).startsWith("SWE.male,2000,60,25,100,0.25,0.2211992169");
  }

  @Test
  void forecastFollowsACohortDownItsDiagonal() throws IOException {
    Random noise = new Random(1);
    write(
        "Death rates",
        (age, year) ->
            Math.exp(-10 + 0.09 * age - 0.01 * (year - 1980) + 0.001 * noise.nextGaussian()));
    Outcome forecast = halley("forecast", folder, "--model=lee-carter", "--cohort=1945", "--json");
    assertThat(forecast.status()).as(forecast.err()).isZero();
    JsonNode rows = new ObjectMapper().readTree(forecast.out()).at("/tables/0/rows");
    assertThat(rows).hasSize(120 - 65 + 1);
    JsonNode row = rows.get(10);
    assertThat(row.get("year").asInt()).isEqualTo(2020);
    assertThat(Math.log(row.get("mx").asDouble())).isCloseTo(-10 + 0.09 * 75 - 0.4, within(0.005));
    double hazard = IntStream.range(0, 10).mapToDouble(k -> Math.exp(-4.45 + 0.08 * k)).sum();
    assertThat(row.get("lx").asDouble()).isCloseTo(1e5 * Math.exp(-hazard), within(50.0));
    for (String column : List.of("mx", "qx", "lx", "ex")) {
      assertThat(row.get(column).asDouble())
          .isStrictlyBetween(
              row.get(column + "Lower95").asDouble(), row.get(column + "Upper95").asDouble());
    }
  }

  @Test
  void fitReportsEachPopulationInJson() throws IOException {
    Random noise = new Random(1);
    write(
        "Death rates",
        (age, year) ->
            Math.exp(-10 + 0.09 * age - 0.01 * (year - 1980) + 0.01 * noise.nextGaussian()));
    Outcome fit =
        halley(
            "fit",
            folder,
            "--model",
            "afns",
            "--json",
            "--ages",
            "60-74",
            "--set",
            "tracks.window=25");
    assertThat(fit.status()).as(fit.err()).isZero();
    JsonNode fits = new ObjectMapper().readTree(fit.out());
    assertThat(fits)
        .extracting(one -> one.at("/populations/0").asText())
        .containsExactly("SWE.female", "SWE.male");
    JsonNode first = fits.get(0);
    assertThat(first.fieldNames())
        .toIterable()
        .contains("parameters", "logLikelihood", "rmse", "converged", "fitSeconds");
    assertThat(first.get("cells").asInt()).isEqualTo(15 * 25);
    // The noise alone gives a mean absolute error of 0.8%.
    assertThat(first.get("mare").asDouble()).isBetween(0.001, 0.03);
  }

  @Test
  void aBadFileIsRefusedBeforeKafkaIsLookedFor() throws IOException {
    write("Death rates", (age, year) -> age == 51 ? -1 : 0.1);
    Outcome ingest = halley("ingest", folder, "--data-dir", folder.resolve("data"));
    assertThat(ingest.status()).isEqualTo(2);
    assertThat(ingest.out()).isEmpty();
    assertThat(ingest.err()).contains("Death rates.txt, line 5: negative").hasLineCount(1);
  }

  @Test
  void ingestFailsAndCreatesNothingWhereNoHalleyRuns() throws IOException {
    write("Death rates", (age, year) -> 0.1);
    Outcome ingest = halley("ingest", folder, "--data-dir", folder.resolve("data"));
    assertThat(ingest.status()).isEqualTo(1);
    assertThat(ingest.err()).contains("no Halley is running");
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "raed DIR, did you mean 'read'",
    "read DIR --ages 99-50, ends before it starts",
    "read DIR --years 1700, no cell has those",
    "read DIR --population SWE.mael, did you mean 'SWE.male'",
    "read DIR/none, no such file or folder",
    "fit DIR --model afn, did you mean 'afns'",
    "fit DIR --model afns --years 2000-2001, years of history",
    "up --set kafka.prefx=a, did you mean 'kafka.prefix'",
    "backtest DIR --horizon 0, must be from 1 to 100",
    "backtest DIR --origins 2009, no case could be run",
    "forecast DIR --model cbd --cohort 1850, would start at age 160",
    "run nothing, calibrator"
  })
  void badUsageGivesStatusTwoAndNoStackTrace(String line, String message) throws IOException {
    write("Death rates", (age, year) -> 0.1);
    Outcome outcome =
        halley(
            Arrays.stream(line.split(" "))
                .map(word -> word.replace("DIR", folder.toString()))
                .toArray());
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message).doesNotContain("Exception");
  }

  /** Writes a synthetic table in HMD's layout. */
  private void write(String content, BiFunction<Integer, Integer, Number> cells)
      throws IOException {
    StringBuilder text =
        new StringBuilder(
            "Sweden, "
                + content
                + " (period 1x1), Last modified: 01 May 2020\n\nYear Age Female Male\n");
    for (int year = 1980; year < 2010; year++) {
      for (int age = 50; age < 100; age++) {
        text.append(
            year + " " + age + " " + cells.apply(age, year) + " " + cells.apply(age, year) + "\n");
      }
    }
    Files.writeString(folder.resolve(content + ".txt"), text);
  }

  private static Outcome halley(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        HalleyCommand.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }
}
