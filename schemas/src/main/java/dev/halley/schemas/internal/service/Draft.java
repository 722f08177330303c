package dev.halley.schemas.internal.service;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** A store with writes that are held back until they are applied. Reads see them. */
final class Draft {
  private final KeyValueStore<String, byte[]> store;

  /** In the store's order, which is that of the keys' bytes. Empty stands for a deletion. */
  private final NavigableMap<String, Optional<byte[]>> writes =
      new TreeMap<>(Comparator.comparing(Draft::bytes));

  Draft(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  Optional<byte[]> get(String key) {
    return writes.containsKey(key) ? writes.get(key) : Optional.ofNullable(store.get(key));
  }

  void put(String key, byte[] value) {
    writes.put(key, Optional.of(value));
  }

  void delete(String key) {
    writes.put(key, Optional.empty());
  }

  /** Visits in order of key, and does not see what the visitor writes. */
  void scan(String prefix, Consumer<byte[]> visitor) {
    NavigableMap<Bytes, Optional<byte[]>> newer = new TreeMap<>();
    writes.tailMap(prefix).entrySet().stream()
        .takeWhile(write -> write.getKey().startsWith(prefix))
        .forEach(write -> newer.put(bytes(write.getKey()), write.getValue()));
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, Serdes.String().serializer())) {
      while (entries.hasNext()) {
        KeyValue<String, byte[]> stored = entries.next();
        Bytes key = bytes(stored.key);
        newer.putIfAbsent(key, Optional.of(stored.value));
        Map<Bytes, Optional<byte[]>> due = newer.headMap(key, true);
        due.values().forEach(value -> value.ifPresent(visitor));
        due.clear();
      }
    }
    newer.values().forEach(value -> value.ifPresent(visitor));
  }

  void apply() {
    writes.forEach((key, value) -> store.put(key, value.orElse(null)));
    writes.clear();
  }

  void discard() {
    writes.clear();
  }

  private static Bytes bytes(String key) {
    return Bytes.wrap(key.getBytes(StandardCharsets.UTF_8));
  }
}
