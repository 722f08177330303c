package dev.halley.app.internal.embedded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** How a subject's new schema must stand to its earlier ones. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean backward;
  private final boolean forward;
  private final boolean transitive;

  Compatibility(boolean backward, boolean forward, boolean transitive) {
    this.backward = backward;
    this.forward = forward;
    this.transitive = transitive;
  }

  static Compatibility parse(String name) {
    return Arrays.stream(values())
        .filter(level -> level.name().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new RegistryError(
                    RegistryError.BAD_LEVEL,
                    "the compatibility level must be one of " + Arrays.toString(values())));
  }

  /** Why the candidate may not follow the earlier schemas, oldest first; empty if it may. */
  List<String> objections(Schema candidate, List<Schema> earlier) {
    List<String> found = new ArrayList<>();
    int from = transitive ? 0 : Math.max(0, earlier.size() - 1);
    for (Schema old : earlier.subList(from, earlier.size())) {
      if (backward) {
        found.addAll(cannotRead(candidate, old));
      }
      if (forward) {
        found.addAll(cannotRead(old, candidate));
      }
    }
    return found;
  }

  private static List<String> cannotRead(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(fault -> fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage())
        .toList();
  }
}
