package dev.halley.schemas.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;

/** A wire whose registry and chunks are in memory, for tests with no cluster. */
public final class TestWire {
  private TestWire() {}

  public static Wire create() {
    List<Schema> schemas = new ArrayList<>();
    Map<String, byte[]> chunks = new ConcurrentHashMap<>();
    return new Wire(
        "halley",
        new SchemaRegistry() {
          @Override
          public synchronized int idOf(String subject, Schema schema) {
            if (!schemas.contains(schema)) {
              schemas.add(schema);
            }
            return schemas.indexOf(schema) + 1;
          }

          @Override
          public synchronized Optional<Schema> schema(int id) {
            return id >= 1 && id <= schemas.size()
                ? Optional.of(schemas.get(id - 1))
                : Optional.empty();
          }
        },
        new ChunkStore() {
          @Override
          public void put(String hash, byte[] content) {
            chunks.put(hash, content);
          }

          @Override
          public Optional<byte[]> get(String hash) {
            return Optional.ofNullable(chunks.get(hash));
          }
        });
  }
}
