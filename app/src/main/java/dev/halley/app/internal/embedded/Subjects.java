package dev.halley.app.internal.embedded;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.halley.schemas.internal.Causes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.Schema;

/** The registry's content. A change is on disk before anyone sees it. */
final class Subjects {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path file;
  private Content content;

  /** One schema under one subject, with the field names of the REST API. */
  record Version(String subject, int version, int id, String schema) {}

  /** What the file holds. */
  record Content(
      List<Version> versions, Compatibility compatibility, Map<String, Compatibility> bySubject) {}

  Subjects(Path file) throws IOException {
    this.file = file;
    content =
        Files.exists(file)
            ? JSON.readValue(file.toFile(), Content.class)
            : new Content(List.of(), Compatibility.BACKWARD, Map.of());
  }

  synchronized List<String> names() {
    return content.versions().stream().map(Version::subject).distinct().sorted().toList();
  }

  /** Oldest first, and never empty. */
  synchronized List<Version> versions(String subject) {
    List<Version> versions = under(subject);
    if (versions.isEmpty()) {
      throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found.");
    }
    return versions;
  }

  /** Takes a number from 1, or {@code latest}. */
  synchronized Version version(String subject, String version) {
    List<Version> versions = versions(subject);
    if (version.equals("latest") || version.equals("-1")) {
      return versions.get(versions.size() - 1);
    }
    if (!version.matches("[1-9][0-9]{0,8}")) {
      throw new RegistryError(
          RegistryError.BAD_VERSION,
          "a version is a number from 1, or 'latest', not '" + version + "'");
    }
    int number = Integer.parseInt(version);
    if (number > versions.size()) {
      throw new RegistryError(RegistryError.NO_VERSION, "Version " + number + " not found.");
    }
    return versions.get(number - 1);
  }

  synchronized String schema(String id) {
    return content.versions().stream()
        .filter(version -> Integer.toString(version.id()).equals(id))
        .map(Version::schema)
        .findAny()
        .orElseThrow(
            () -> new RegistryError(RegistryError.NO_SCHEMA, "Schema " + id + " not found."));
  }

  synchronized Version lookUp(String subject, Schema schema) {
    return holding(versions(subject), schema)
        .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema not found."));
  }

  /** Returns the schema's id, which is the same under every subject. */
  synchronized int register(String subject, Schema schema) {
    List<Version> earlier = under(subject);
    Optional<Version> known = holding(earlier, schema);
    if (known.isPresent()) {
      return known.get().id();
    }
    List<String> objections = objections(subject, schema, earlier);
    if (!objections.isEmpty()) {
      throw new RegistryError(
          RegistryError.INCOMPATIBLE,
          "the schema is incompatible with an earlier one of " + subject + ": " + objections);
    }
    List<Version> all = new ArrayList<>(content.versions());
    int id =
        holding(all, schema)
            .map(Version::id)
            .orElse(all.stream().mapToInt(Version::id).max().orElse(0) + 1);
    all.add(new Version(subject, earlier.size() + 1, id, schema.toString()));
    store(new Content(all, content.compatibility(), content.bySubject()));
    return id;
  }

  /** Why {@link #register} would refuse the schema. */
  synchronized List<String> objections(String subject, Schema schema) {
    return objections(subject, schema, under(subject));
  }

  synchronized List<String> objections(String subject, Schema schema, List<Version> earlier) {
    return compatibility(subject)
        .orElse(content.compatibility())
        .objections(
            schema, earlier.stream().map(old -> new Schema.Parser().parse(old.schema())).toList());
  }

  synchronized Compatibility compatibility() {
    return content.compatibility();
  }

  synchronized Optional<Compatibility> compatibility(String subject) {
    return Optional.ofNullable(content.bySubject().get(subject));
  }

  synchronized void setCompatibility(Compatibility level) {
    store(new Content(content.versions(), level, content.bySubject()));
  }

  synchronized void setCompatibility(String subject, Compatibility level) {
    Map<String, Compatibility> bySubject = new TreeMap<>(content.bySubject());
    bySubject.put(subject, level);
    store(new Content(content.versions(), content.compatibility(), bySubject));
  }

  private List<Version> under(String subject) {
    return content.versions().stream()
        .filter(version -> version.subject().equals(subject))
        .toList();
  }

  /** Compares the text, since {@link Schema#equals} overlooks docs and aliases. */
  private static Optional<Version> holding(List<Version> versions, Schema schema) {
    String text = schema.toString();
    return versions.stream().filter(version -> version.schema().equals(text)).findFirst();
  }

  private void store(Content next) {
    try {
      DurableFiles.replace(file, JSON.writeValueAsBytes(next));
    } catch (IOException e) {
      throw new RegistryError(
          RegistryError.NOT_STORED, "cannot write " + file + " (" + Causes.describe(e) + ")");
    }
    content = next;
  }
}
