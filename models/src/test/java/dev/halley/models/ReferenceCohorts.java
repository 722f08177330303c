package dev.halley.models;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;

/** US males born in 1883-1915, on whom the affine models have known optima. */
public final class ReferenceCohorts {
  private ReferenceCohorts() {}

  /** By calendar year. */
  public static Grid read() throws IOException {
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
            Basis.COHORT,
            new Range(50, 99),
            new Range(1883, 1915),
            (age, born) -> {
              int term = age - 50;
              double before = term == 0 ? 0 : term * rows.get(term - 1)[born - 1883];
              return Cell.ofRate((term + 1) * rows.get(term)[born - 1883] - before);
            })
        .byCalendarYear();
  }
}
