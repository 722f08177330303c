package dev.halley.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemasTest {
  private static final Set<Schema.Type> NUMBERS =
      EnumSet.of(Schema.Type.INT, Schema.Type.LONG, Schema.Type.FLOAT, Schema.Type.DOUBLE);

  static List<Topic<?>> topics() {
    return Topics.all();
  }

  @ParameterizedTest
  @MethodSource("topics")
  void everyFieldHasADocAndEveryNumberAUnit(Topic<?> topic) {
    AvroBodies.trustGeneratedClasses();
    List<String> faults = new ArrayList<>();
    inspect(AvroBodies.plainSchema(topic.type()), faults);
    assertThat(faults).isEmpty();
  }

  /** Returns whether the schema holds numbers of its own. */
  private static boolean inspect(Schema schema, List<String> faults) {
    return switch (schema.getType()) {
      case ARRAY -> inspect(schema.getElementType(), faults);
      case MAP -> inspect(schema.getValueType(), faults);
      case UNION ->
          schema.getTypes().stream().filter(branch -> inspect(branch, faults)).toList().size() > 0;
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          if (field.doc() == null) {
            faults.add(schema.getName() + "." + field.name() + " has no doc");
          }
          if (inspect(field.schema(), faults) && field.getProp("unit") == null) {
            faults.add(schema.getName() + "." + field.name() + " has no unit");
          }
        }
        yield false;
      }
      default -> NUMBERS.contains(schema.getType());
    };
  }
}
