package dev.halley.schemas.internal.service;

import static java.util.Objects.requireNonNull;

import dev.halley.schemas.internal.Wire;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** A processor with one store of shelves, that takes in and puts out records of several types. */
public abstract class Stage implements Processor<String, SpecificRecord, String, SpecificRecord> {
  private static final Duration CHORE_INTERVAL = Duration.ofMillis(250);

  private final ProcessorContext<String, SpecificRecord> context;
  private final KeyValueStore<String, byte[]> store;
  private final Wire wire;
  private @Nullable Cancellable timer;

  /** What a stage is made from, once its task has started. */
  public record Setup(
      ProcessorContext<String, SpecificRecord> context,
      KeyValueStore<String, byte[]> store,
      Wire wire) {}

  protected Stage(Setup setup) {
    context = setup.context();
    store = setup.store();
    wire = setup.wire();
  }

  /** Declares the store, and makes the stage when it is open, so that its shelves can be final. */
  public static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(
      String storeName, Wire wire, Function<Setup, Stage> factory) {
    StoreBuilder<KeyValueStore<String, byte[]>> builder = Shelf.store(storeName);
    return new ProcessorSupplier<>() {
      @Override
      public Set<StoreBuilder<?>> stores() {
        return Set.of(builder);
      }

      @Override
      public Processor<String, SpecificRecord, String, SpecificRecord> get() {
        return new Processor<>() {
          private @Nullable Stage stage;

          @Override
          public void init(ProcessorContext<String, SpecificRecord> context) {
            stage = factory.apply(new Setup(context, context.getStateStore(storeName), wire));
            stage.init(context);
          }

          @Override
          public void process(Record<String, SpecificRecord> record) {
            requireNonNull(stage).process(record);
          }

          @Override
          public void close() {
            if (stage != null) {
              stage.stopChores();
            }
          }
        };
      }
    };
  }

  protected final <V extends SpecificRecord> Shelf<V> shelf(String name, Class<V> type) {
    return new Shelf<>(store, name, wire.privateCodec(type));
  }

  protected final void emit(String key, SpecificRecord value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()));
  }

  protected final long now() {
    return context.currentSystemTimeMs();
  }

  /** Does a bounded piece of the work that no record brings on. Returns whether any is left. */
  protected boolean doChores() {
    return false;
  }

  /** Calls {@link #doChores} regularly until none are left. Each call costs a transaction. */
  protected final void startChores() {
    if (timer == null) {
      timer =
          context.schedule(
              CHORE_INTERVAL,
              PunctuationType.WALL_CLOCK_TIME,
              time -> {
                if (!doChores()) {
                  stopChores();
                }
              });
    }
  }

  private void stopChores() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }
}
