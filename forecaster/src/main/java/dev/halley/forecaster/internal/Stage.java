package dev.halley.forecaster.internal;

import dev.halley.schemas.internal.service.Shelf;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** Connects a plain class, and the store that it works on, to each stream that it takes. */
final class Stage<S> {
  private final String name;
  private final Function<KeyValueStore<String, byte[]>, S> open;
  private final StoreBuilder<?> store;

  Stage(String name, Function<KeyValueStore<String, byte[]>, S> open) {
    this.name = name;
    this.open = open;
    store = Shelf.store(name);
  }

  <V> KStream<String, SpecificRecord> take(
      KStream<String, V> stream,
      String what,
      BiFunction<S, V, List<KeyValue<String, SpecificRecord>>> handler) {
    return stream.process(
        new ProcessorSupplier<String, V, String, SpecificRecord>() {
          @Override
          public Set<StoreBuilder<?>> stores() {
            return Set.of(store);
          }

          @Override
          public Processor<String, V, String, SpecificRecord> get() {
            return new ContextualProcessor<>() {
              @Override
              public void process(Record<String, V> record) {
                S state = open.apply(context().getStateStore(name));
                for (KeyValue<String, SpecificRecord> result :
                    handler.apply(state, record.value())) {
                  context().forward(record.withKey(result.key).withValue(result.value));
                }
              }
            };
          }
        },
        Named.as(name + "-takes-" + what));
  }
}
