package dev.halley.dashboard.internal.model;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Function;

/** An event, and when the broker took it. */
public record Timed<V>(V value, Instant time) {
  /** From the time in milliseconds followed by the encoded value. */
  static <V> Timed<V> stored(byte[] bytes, Function<byte[], V> decoder) {
    return new Timed<>(
        decoder.apply(Arrays.copyOfRange(bytes, Long.BYTES, bytes.length)),
        Instant.ofEpochMilli(ByteBuffer.wrap(bytes).getLong()));
  }
}
