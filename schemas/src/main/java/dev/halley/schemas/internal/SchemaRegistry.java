package dev.halley.schemas.internal;

import java.util.Optional;
import org.apache.avro.Schema;

/** Gives schemas their ids. A registry that cannot be reached raises a {@link ClusterException}. */
public interface SchemaRegistry {
  /** The id of the schema under the subject, where it is registered if need be and if allowed. */
  int idOf(String subject, Schema schema);

  /** Empty if the registry says that it has no such schema. */
  Optional<Schema> schema(int id);
}
