package dev.halley.app.internal;

import static dev.halley.app.internal.Monitoring.promtool;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class MonitoringFilesTest {
  private static List<String> alerts() throws IOException {
    return Monitoring.rules().findValuesAsText("alert");
  }

  @Test
  void promtoolAcceptsTheConfigurationAndTheRules() throws IOException, InterruptedException {
    promtool("", "check", "config", "--syntax-only", "prometheus.yml");
    assertThat(promtool("", "check", "rules", "alerts.yml")).contains(alerts().size() + " rules");
    promtool("", "test", "rules", "alerts-test.yml");
  }

  @Test
  void everyRuleIsDocumentedAndTestedBothFiringAndQuiet() throws IOException {
    String tests = Files.readString(Monitoring.PROMETHEUS.resolve("alerts-test.yml"));
    String page = Files.readString(Monitoring.ROOT.resolve("docs/monitoring.md"));
    assertThat(alerts())
        .isNotEmpty()
        .allSatisfy(
            alert -> {
              assertThat(page).contains("`" + alert + "`");
              assertThat(tests)
                  .contains("alertname: " + alert + ", exp_alerts: []")
                  .containsPattern("alertname: " + alert + "\\s+exp_alerts:\\s+- ");
            });
  }

  @Test
  void everyGrafanaQueryParses(@TempDir Path folder) throws IOException, InterruptedException {
    List<Map<String, String>> rules = new ArrayList<>();
    for (Monitoring.Query query : Monitoring.queries(Monitoring.grafana())) {
      rules.add(
          Map.of(
              "record",
              "panel:query" + rules.size(),
              "expr",
              query.expression().replace("$__range", "1h").replace("$__rate_interval", "1m")));
    }
    Path file = folder.resolve("panels.yml");
    new ObjectMapper()
        .writeValue(
            file.toFile(), Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));
    assertThat(rules).isNotEmpty();
    assertThat(promtool("", "check", "rules", file.toString())).contains(rules.size() + " rules");
  }

  @Test
  void everyPanelHasAUnitAndTheProvisionedDataSource() throws IOException {
    String source =
        Files.readString(
            Monitoring.ROOT.resolve("deploy/grafana/provisioning/datasources/prometheus.yml"));
    assertThat(Monitoring.grafana().findParents("targets"))
        .isNotEmpty()
        .allSatisfy(
            panel -> {
              assertThat(panel.at("/fieldConfig/defaults/unit").asText()).isNotEmpty();
              assertThat(source).contains("uid: " + panel.at("/datasource/uid").asText() + "\n");
            });
  }

  @Test
  void aNameThatNoScrapeHasIsNoticed() {
    List<Monitoring.Sample> samples = Monitoring.parse("halley_a{kind=\"x\"} 1.0\n");
    Monitoring.Query query =
        new Monitoring.Query(
            "sum by (kind, size) (halley_a{kind=~\"x|y\"}) + halley_b", "{{ $labels.colour }}");
    assertThat(Monitoring.missing(query, samples))
        .containsExactly("halley_b", "halley_a with kind y", "label size", "label colour");
  }
}
