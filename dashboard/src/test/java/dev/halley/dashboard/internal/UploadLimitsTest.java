package dev.halley.dashboard.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Bodies within the cap on bytes, which would take many times their size in memory. */
class UploadLimitsTest extends OnSite {
  @Test
  void jsonAndYamlOfCountlessSmallValues() throws Exception {
    String list = "[" + "0,".repeat(1_100_000) + "0]";
    assertThat(site.post("releases", "application/json", list).problem(413)).contains("send less");
    assertThat(site.post("curves", "application/yaml", list).problem(422))
        .contains("keys and values");
    assertThat(
            site.post("releases", "application/json", "[" + "{},".repeat(1000) + "{}]")
                .problem(422))
        .contains("1000 releases");
  }

  @Test
  void manyPortfoliosThatNameOneFileOfModelPoints() throws Exception {
    String points =
        "population,birth-year,amount\n" + ("p".repeat(80) + ",1950,1000\n").repeat(5000);
    String books =
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    "{name: b"
                        + i
                        + ", curve: 0.03, positions: [{id: a, annuity: {direction: pay,"
                        + " modelPoints: p.csv}}]}")
            .collect(Collectors.joining("\n---\n"));
    assertThat(
            site.post("portfolios", Site.FORM, Site.form("b.yaml", books, "p.csv", points))
                .problem(422))
        .contains("8 MB for one upload");
  }

  @Test
  void moreYearlyTablesThanServicesCanMakeRoomFor() throws Exception {
    String table =
        IntStream.range(0, 10_100)
            .mapToObj(i -> "p" + i / 100 + "," + (1900 + i % 100) + ",65,0.01\n")
            .collect(Collectors.joining("", "population,year,age,mx\n", ""));
    assertThat(site.post("releases", "text/csv", table).problem(422))
        .contains("10000 yearly tables");
  }
}
