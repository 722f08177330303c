package dev.halley.ingest.internal.feed;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** A source of files. Each has a thread of its own. */
interface Feed {
  /** Holds no secret, as it goes into logs and alerts. */
  String name();

  /** Publishes what is ready, and returns how long to wait before the next call. */
  Duration poll(Instant now) throws IOException;
}
