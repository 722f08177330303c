package dev.halley.dashboard.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.halley.avro.ReceiptOutcome;
import dev.halley.avro.TrackPhase;
import dev.halley.schemas.internal.Topics;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest extends OnSite {
  private static final String TRACK = "tracks/" + Events.TRACK;

  private List<String> everyPage(String path, String field) throws Exception {
    List<String> all = new ArrayList<>();
    JsonNode page = site.get(path).json();
    all.addAll(column(page.path("items"), field));
    while (!page.path("next").isNull()) {
      page = site.get(path + "&cursor=" + page.path("next").asText()).json();
      all.addAll(column(page.path("items"), field));
    }
    assertThat(page.path("total").asInt()).isEqualTo(all.size());
    return all;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 20, 21})
  void pagesGiveEachItemOnceInOrder(int limit) throws Exception {
    List<String> names = IntStream.range(10, 30).mapToObj(i -> "m@p" + i).toList();
    for (String name : names) {
      site.take(Topics.TRACK_STATUSES, name, Events.status(name, TrackPhase.CURRENT, 1));
      site.take(
          Topics.RECEIPTS,
          "k",
          Events.receipt(name.endsWith("5") ? "p" : "p.male", name, ReceiptOutcome.APPLIED));
    }
    assertThat(everyPage("tracks?limit=" + limit, "track")).isEqualTo(names);
    assertThat(everyPage("releases?limit=" + limit, "release"))
        .isEqualTo(names.stream().sorted(Comparator.reverseOrder()).toList());
    assertThat(everyPage("releases?population=p&limit=" + limit, "release"))
        .containsExactly("m@p25", "m@p15");
    assertThat(everyPage("tracks?q=P2&limit=" + limit, "track")).isEqualTo(names.subList(10, 20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"m@a/b", "m@50% \\ more?#+;", "m@<b>Åland</b>", "m@../.."})
  void anyNameCanStandInAPath(String name) throws Exception {
    site.take(Topics.TRACK_STATUSES, name, Events.status(name, TrackPhase.WAITING, 0));
    String encoded = URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
    assertThat(site.get("tracks/" + encoded).json().path("track").asText()).isEqualTo(name);
    assertThat(site.get("tracks/" + encoded + "/surface").problem(404)).contains("no surface yet");
  }

  @Test
  void theSurfaceComesToTheLastDigitWithTheObservationsBesideIt() throws Exception {
    JsonNode surface = site.filled().get(TRACK + "/surface").json();
    assertThat(surface.at("/mx/50/15").asDouble()).isEqualTo(Events.FORECAST.rate(0, 65, 2030));
    assertThat(surface.at("/observed/mx/39/15").asDouble())
        .isEqualTo(Events.DATA.cell(65, 2019).rate());
    assertThat(surface.at("/observed/mx/39/50").isNull()).isTrue();

    double alive = 1;
    double years = 0;
    for (int age = 65; age <= 120; age++) {
      double rate =
          age <= 99 ? Events.DATA.cell(age, 2019).rate() : Events.FORECAST.rate(0, age, 2019);
      years += alive * (1 - Math.exp(-rate)) / rate;
      alive *= Math.exp(-rate);
    }
    assertThat(surface.at("/observed/lifeExpectancies/0/values/39").asDouble())
        .isCloseTo(years, within(1e-10));

    List<String> rows = site.get(TRACK + "/surface?format=csv").body().lines().toList();
    assertThat(rows)
        .hasSize(1 + 100 * 71)
        .first()
        .isEqualTo("population,year,age,kind,mx,qx,mx_p2.5,mx_p10,mx_p90,mx_p97.5,synthetic");
    assertThat(rows.get(1 + 50 * 71 + 15))
        .startsWith("synthetic.male,2030,65,projected," + Events.FORECAST.rate(0, 65, 2030) + ",");
  }

  @Test
  void aValuationLeadsBackToWhatItsReleaseDidEvenIfThatCameAgain() throws Exception {
    site.filled()
        .take(
            Topics.RECEIPTS,
            "k",
            Events.receipt(Events.POPULATION, Events.RELEASE.getId(), ReceiptOutcome.UNCHANGED));
    assertThat(
            site.get("portfolios/book/valuation")
                .json()
                .at("/curveDefinition/flat/rate")
                .asDouble())
        .isEqualTo(0.04);
    assertThat(
            site.get("portfolios/book/valuation?sequence=1")
                .json()
                .at("/total/presentValue/value")
                .asDouble())
        .isEqualTo(Events.valuation(1, 0.03).getTotal().getPresentValue().getValue());
    assertThat(column(site.get("portfolios/book/history").json().path("items"), "sequence"))
        .containsExactly("2", "1");
    assertThat(
            column(
                site.get("portfolios/book/lineage").json().at("/calibrations/0/releases"),
                "cellsAdded"))
        .containsExactly("2000");
    assertThat(site.get("dead-letters/halley.releases/1/7").body()).isEqualTo("junk");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tracks/lee-carter@synthetic.mael | 404 | did you mean 'lee-carter@synthetic.male'",
        "tracks/lee-carter@synthetic.male/surface?population=x | 404 | unknown population",
        "portfolios/book/valuation?sequence=3 | 404 | its latest is 2",
        "tracks?limit=0 | 400 | from 1 to 1000",
        "tracks?limt=5 | 400 | did you mean 'limit'",
        "tracks?phase=late | 400 | waiting",
        "releases?cursor=* | 400 | an earlier page",
        "dead-letters/x/y/z | 404 | no dead letter",
        "nothing | 404 | no GET /api/v1/nothing",
        "curves | 405 | no GET",
        "/assets/%2e%2e/openapi.yaml | 400 | Ambiguous",
        "/assets/..%2Fopenapi.yaml | 404 | no file"
      })
  void aBadRequestIsToldWhy(String path, int status, String cause) throws Exception {
    assertThat(site.filled().get(path).problem(status)).contains(cause);
  }

  @Test
  void nothingOldIsGivenAsTheLatestWhileItCatchesUp() throws Exception {
    site.filled().caughtUp = false;
    assertThat(site.get("portfolios/book/valuation").problem(503)).contains("12 records");
    JsonNode status = site.get("status").json();
    assertThat(status.path("caughtUp").asBoolean()).isFalse();
    assertThat(status.path("missingServices"))
        .extracting(JsonNode::asText)
        .containsExactly("ingest", "refitter", "forecaster", "dashboard");
  }

  @Test
  void changesAreStreamed() throws Exception {
    try (BufferedReader stream =
        new BufferedReader(
            new InputStreamReader(
                site.url.resolve("/api/v1/events").toURL().openStream(), StandardCharsets.UTF_8))) {
      Iterator<String> lines =
          stream
              .lines()
              .filter(line -> line.matches("(event|data): .*") && !line.matches(".*(status|\\{})"))
              .iterator();
      assertThat(lines.next()).isEqualTo("event: hello");
      site.take(Topics.SURFACES, "k", Events.surface());
      assertThat(List.of(lines.next(), lines.next()))
          .containsExactly(
              "event: surface", "data: {\"track\":\"" + Events.TRACK + "\",\"sequence\":1}");
    }
  }

  @Test
  void aSurfaceSaysWhenItsTrackHasMovedOnOrLostItsFit() throws Exception {
    assertThat(site.filled().get(TRACK + "/surface").json().path("outdated").isNull()).isTrue();
    site.take(Topics.TRACK_STATUSES, "k", Events.status(Events.TRACK, TrackPhase.CURRENT, 2));
    assertThat(site.get(TRACK + "/surface").json().path("outdated").asText())
        .contains("calibration 2");
    site.take(Topics.TRACK_STATUSES, "k", Events.status(Events.TRACK, TrackPhase.WAITING, 1));
    assertThat(site.get(TRACK + "/surface").json().path("outdated").asText())
        .contains("lost the fit");
    assertThat(
            site.get(TRACK + "/surface?format=csv")
                .headers()
                .firstValue("Content-Disposition")
                .orElseThrow())
        .contains("-outdated.csv");
  }

  private Site.Reply ask(String method, String path) throws Exception {
    return site.send(site.request(path).method(method, HttpRequest.BodyPublishers.noBody()));
  }

  @Test
  void headAnswersAsGetWouldAndARefusedMethodIsToldTheOthers() throws Exception {
    assertThat(ask("HEAD", "tracks").status()).isEqualTo(200);
    assertThat(ask("HEAD", "events").status()).isEqualTo(200);
    assertThat(ask("HEAD", "tracks/none").status()).isEqualTo(404);
    assertThat(ask("OPTIONS", "releases").headers().firstValue("Allow").orElseThrow())
        .contains("GET", "HEAD", "POST");
    site.caughtUp = false;
    assertThat(ask("HEAD", "tracks").status()).isEqualTo(503);
  }
}
