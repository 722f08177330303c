package dev.halley.schemas.internal.service;

import static java.util.Objects.requireNonNull;

import dev.halley.avro.DeadLetter;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Causes;
import dev.halley.schemas.internal.ClusterException;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.DeserializationExceptionHandler;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.ProcessingExceptionHandler;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.ProductionExceptionHandler;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a record that fails anywhere in a topology to the dead letters, in the transaction that
 * consumes it. A fault of the cluster or the disk is not the record's: it fails the thread instead,
 * and the record is tried again.
 */
@SuppressWarnings("SameNameButDifferent") // Each of Kafka's handlers has its own Response.
public final class DeadLetters {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
  private static final String PROPERTY = "halley.dead.letters";
  private static final int MAX_CAUSE_LENGTH = 2000;

  private final String service;
  private final Wire wire;

  public DeadLetters(String service, Wire wire) {
    this.service = service;
    this.wire = wire;
  }

  static Map<String, Object> properties(String service, Wire wire) {
    return Map.of(
        PROPERTY,
        new DeadLetters(service, wire),
        StreamsConfig.DESERIALIZATION_EXCEPTION_HANDLER_CLASS_CONFIG,
        OnReading.class,
        StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
        OnProcessing.class,
        StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG,
        OnWriting.class);
  }

  /** The dead letter of a record that was read from {@code offset}. */
  public ProducerRecord<String, byte[]> letter(
      TopicPartition from,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Throwable fault) {
    String origin = from.topic() + "/" + from.partition() + "/" + offset;
    Optional<String> known =
        Causes.find(fault, BadRecordException.class).map(Throwable::getMessage);
    String cause =
        known.orElseGet(
            () -> "the " + service + " failed on this record (" + Causes.describe(fault) + ")");
    LOG.warn("Dead letter {}: {}", origin, cause, known.isPresent() ? null : fault);
    return wire.record(
        Topics.DEAD_LETTERS,
        origin,
        new DeadLetter(
            from.topic(),
            from.partition(),
            offset,
            key == null ? null : ByteBuffer.wrap(key),
            value == null ? null : ByteBuffer.wrap(value),
            service,
            cause.substring(0, Math.min(cause.length(), MAX_CAUSE_LENGTH)),
            List.of()));
  }

  /** What the three handlers share. */
  private abstract static class Handler implements Configurable {
    private @Nullable DeadLetters letters;

    @Override
    public void configure(Map<String, ?> configs) {
      letters = (DeadLetters) configs.get(PROPERTY);
    }

    /** Empty if no record is to blame. */
    Optional<List<ProducerRecord<byte[], byte[]>>> letter(
        ErrorHandlerContext context, Exception fault) {
      boolean elsewhere =
          Causes.find(fault, ClusterException.class).isPresent()
              || Causes.find(fault, ProcessorStateException.class).isPresent();
      if (elsewhere || context.topic() == null) {
        return Optional.empty();
      }
      ProducerRecord<String, byte[]> letter =
          requireNonNull(letters)
              .letter(
                  new TopicPartition(context.topic(), context.partition()),
                  context.offset(),
                  context.sourceRawKey(),
                  context.sourceRawValue(),
                  fault);
      return Optional.of(
          List.of(
              new ProducerRecord<>(
                  letter.topic(), letter.key().getBytes(StandardCharsets.UTF_8), letter.value())));
    }
  }

  /** For bytes that cannot be decoded. */
  public static final class OnReading extends Handler implements DeserializationExceptionHandler {
    @Override
    public Response handleError(
        ErrorHandlerContext context, ConsumerRecord<byte[], byte[]> record, Exception fault) {
      return letter(context, fault).map(Response::resume).orElseGet(Response::fail);
    }
  }

  /** For records that a processor refuses or fails on. */
  public static final class OnProcessing extends Handler implements ProcessingExceptionHandler {
    @Override
    public Response handleError(ErrorHandlerContext context, Record<?, ?> record, Exception fault) {
      // Kafka's own exceptions here come from writing a changelog or an output.
      if (fault instanceof KafkaException
          && Causes.find(fault, BadRecordException.class).isEmpty()) {
        return Response.fail();
      }
      return letter(context, fault).map(Response::resume).orElseGet(Response::fail);
    }
  }

  /** For records whose result cannot be encoded. */
  public static final class OnWriting extends Handler implements ProductionExceptionHandler {
    @Override
    public Response handleError(
        ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception fault) {
      return fault instanceof RetriableException ? Response.retry() : Response.fail();
    }

    @Override
    @SuppressWarnings("rawtypes") // Kafka's signature.
    public Response handleSerializationError(
        ErrorHandlerContext context,
        ProducerRecord record,
        Exception fault,
        SerializationExceptionOrigin origin) {
      return letter(context, fault).map(Response::resume).orElseGet(Response::fail);
    }
  }
}
