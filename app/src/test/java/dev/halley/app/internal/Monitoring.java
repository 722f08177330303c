package dev.halley.app.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.halley.models.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/** The files under {@code deploy}, Prometheus's text format, and promtool. */
final class Monitoring {
  static final Path ROOT = Path.of(System.getProperty("halley.root", "..")).toAbsolutePath();
  static final Path PROMETHEUS = ROOT.resolve("deploy/prometheus");

  private static final Pattern METRIC = Pattern.compile("\\bhalley_\\w+");
  private static final Pattern SELECTOR = Pattern.compile("(halley_\\w+)\\{([^}]*)}");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)(=~|!=|=)\"([^\"]*)\"");
  private static final Pattern NAMED_LABELS =
      Pattern.compile("by \\(([^)]*)\\)|\\{\\{ ?(?:\\$labels\\.)?(\\w+) ?}}");

  /** Prometheus adds these to all that it scrapes. */
  private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

  private Monitoring() {}

  /** An expression, with the legend or the annotations that use its labels. */
  record Query(String expression, String text) {}

  /** One line of a scrape. */
  record Sample(String name, Map<String, String> labels, double value) {}

  static JsonNode rules() throws IOException {
    Object rules = new Yaml().load(Files.readString(PROMETHEUS.resolve("alerts.yml")));
    return new ObjectMapper().valueToTree(rules);
  }

  static JsonNode grafana() throws IOException {
    return new ObjectMapper()
        .readTree(ROOT.resolve("deploy/grafana/dashboards/halley.json").toFile());
  }

  static List<Query> queries(JsonNode document) {
    return document.findParents("expr").stream()
        .map(
            node ->
                new Query(
                    node.get("expr").asText(),
                    node.path("legendFormat").asText() + node.path("annotations")))
        .toList();
  }

  static List<Sample> parse(String scrape) {
    return scrape
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .map(
            line ->
                new Sample(
                    line.split("[{ ]", 2)[0],
                    MATCHER
                        .matcher(line)
                        .results()
                        .collect(Collectors.toMap(pair -> pair.group(1), pair -> pair.group(3))),
                    Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1))))
        .toList();
  }

  static Set<String> metrics(String text) {
    return METRIC.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
  }

  /** The metrics, labels and values of labels that the query names and the samples lack. */
  static List<String> missing(Query query, List<Sample> samples) {
    Set<String> metrics = metrics(query.expression());
    List<String> missing = new ArrayList<>(metrics);
    samples.forEach(sample -> missing.remove(sample.name()));
    for (MatchResult selector : SELECTOR.matcher(query.expression()).results().toList()) {
      for (MatchResult matcher : MATCHER.matcher(selector.group(2)).results().toList()) {
        for (String value : matcher.group(3).split("\\|", -1)) {
          if (samples.stream()
              .noneMatch(
                  sample ->
                      sample.name().equals(selector.group(1))
                          && value.equals(sample.labels().get(matcher.group(1))))) {
            missing.add(selector.group(1) + " with " + matcher.group(1) + " " + value);
          }
        }
      }
    }
    Set<String> labels = new HashSet<>(TARGET_LABELS);
    samples.stream()
        .filter(sample -> metrics.contains(sample.name()))
        .forEach(sample -> labels.addAll(sample.labels().keySet()));
    NAMED_LABELS
        .matcher(query.expression() + query.text())
        .results()
        .flatMap(
            found ->
                Stream.of(
                    Objects.requireNonNullElse(found.group(1), found.group(2)).split(", ", -1)))
        .filter(label -> !labels.contains(label))
        .forEach(label -> missing.add("label " + label));
    return missing;
  }

  /** Fails with promtool's own words unless it succeeds. Returns them. */
  static String promtool(String input, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Programs.find("promtool").toString()));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .directory(PROMETHEUS.toFile())
            .redirectErrorStream(true)
            .start();
    try (var in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
