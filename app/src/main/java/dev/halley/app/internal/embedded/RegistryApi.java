package dev.halley.app.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import dev.halley.schemas.internal.Causes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;

/** The part of Confluent Schema Registry's REST API that its serializers use. */
final class RegistryApi {
  private final Subjects subjects;

  RegistryApi(Subjects subjects) {
    this.subjects = subjects;
  }

  /**
   * The reply, to be written as JSON.
   *
   * @param path the decoded segments
   */
  Object answer(String method, List<String> path, JsonNode body, boolean defaultToGlobal) {
    // Fixed words and names alternate, after a prefix of one word where there is one.
    int firstName = path.get(0).equals("schemas") || path.get(0).equals("compatibility") ? 2 : 1;
    StringBuilder route = new StringBuilder(method).append(' ');
    List<String> names = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      boolean isName = i >= firstName && (i - firstName) % 2 == 0;
      route.append('/').append(isName ? "*" : path.get(i));
      if (isName) {
        names.add(path.get(i));
      }
    }
    return switch (route.toString()) {
      case "GET /subjects" -> subjects.names();
      case "POST /subjects/*" -> subjects.lookUp(names.get(0), schema(body));
      case "GET /subjects/*/versions" ->
          subjects.versions(names.get(0)).stream().map(Subjects.Version::version).toList();
      case "POST /subjects/*/versions" ->
          Map.of("id", subjects.register(names.get(0), schema(body)));
      case "GET /subjects/*/versions/*" -> subjects.version(names.get(0), names.get(1));
      case "GET /schemas/ids/*" -> Map.of("schema", subjects.schema(names.get(0)));
      case "GET /config" -> Map.of("compatibilityLevel", subjects.compatibility());
      case "GET /config/*" -> Map.of("compatibilityLevel", level(names.get(0), defaultToGlobal));
      case "PUT /config", "PUT /config/*" -> configure(names, body);
      case "POST /compatibility/subjects/*/versions" ->
          verdict(subjects.objections(names.get(0), schema(body)));
      case "POST /compatibility/subjects/*/versions/*" ->
          verdict(
              subjects.objections(
                  names.get(0),
                  schema(body),
                  List.of(subjects.version(names.get(0), names.get(1)))));
      default -> throw new RegistryError(404, "HTTP 404 Not Found");
    };
  }

  private Compatibility level(String subject, boolean defaultToGlobal) {
    return subjects
        .compatibility(subject)
        .or(() -> defaultToGlobal ? Optional.of(subjects.compatibility()) : Optional.empty())
        .orElseThrow(
            () ->
                new RegistryError(
                    RegistryError.NO_SUBJECT_CONFIG,
                    "Subject '" + subject + "' has no compatibility level of its own."));
  }

  private Map<String, Compatibility> configure(List<String> subject, JsonNode body) {
    Compatibility level = Compatibility.parse(body.path("compatibility").asText());
    if (subject.isEmpty()) {
      subjects.setCompatibility(level);
    } else {
      subjects.setCompatibility(subject.get(0), level);
    }
    return Map.of("compatibility", level);
  }

  private static Map<String, Object> verdict(List<String> objections) {
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private static Schema schema(JsonNode body) {
    String type = body.path("schemaType").asText("");
    if (!(type.isEmpty() || type.equals("AVRO")) || !body.path("references").isEmpty()) {
      throw new RegistryError(
          RegistryError.BAD_SCHEMA,
          "the embedded registry takes Avro schemas without references only");
    }
    try {
      return new Schema.Parser().parse(body.path("schema").asText());
    } catch (RuntimeException e) {
      throw new RegistryError(RegistryError.BAD_SCHEMA, "Invalid schema: " + Causes.describe(e));
    }
  }
}
