package dev.halley.schemas.internal.service;

import dev.halley.schemas.internal.Codec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The values of one type in a state store that holds several. One store for each processor keeps
 * the number of RocksDB instances and changelog partitions in a transaction small.
 *
 * <p>A key has one or more parts, none with a control character.
 */
public final class Shelf<V extends SpecificRecord> {
  private static final String SEPARATOR = "\u0000";

  private final Draft store;
  private final String name;
  private final Codec<V> codec;

  Shelf(Draft store, String name, Codec<V> codec) {
    this.store = store;
    this.name = name;
    this.codec = codec;
  }

  /** A persistent store for shelves, backed by a changelog. */
  public static StoreBuilder<KeyValueStore<String, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray());
  }

  /** A key part that sorts as the number does. */
  public static String ordered(long number) {
    String digits = Long.toString(number);
    return "0".repeat(19 - digits.length()) + digits;
  }

  public Optional<V> get(String... key) {
    return store.get(join(key)).map(codec::decode);
  }

  public void put(V value, String... key) {
    store.put(join(key), codec.encode(value));
  }

  public void delete(String... key) {
    store.delete(join(key));
  }

  /** Visits the values whose keys start with these parts, in order of key. */
  public void forEach(Consumer<V> visitor, String... prefix) {
    store.scan(join(prefix), value -> visitor.accept(codec.decode(value)));
  }

  /** The values whose keys start with these parts, in order of key. */
  public List<V> list(String... prefix) {
    List<V> values = new ArrayList<>();
    forEach(values::add, prefix);
    return values;
  }

  private String join(String... parts) {
    StringBuilder key = new StringBuilder(name).append(SEPARATOR);
    for (String part : parts) {
      key.append(part).append(SEPARATOR);
    }
    return key.toString();
  }
}
