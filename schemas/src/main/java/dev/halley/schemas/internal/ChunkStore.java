package dev.halley.schemas.internal;

import java.util.Optional;

/** Keeps pieces of bulky records under the hashes of their content. */
public interface ChunkStore {
  /** Returns once the chunk is durable, so that no record ever names one that is not there. */
  void put(String hash, byte[] content);

  Optional<byte[]> get(String hash);
}
