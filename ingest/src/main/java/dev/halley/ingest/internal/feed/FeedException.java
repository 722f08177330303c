package dev.halley.ingest.internal.feed;

/** A feed cannot go on for now. The message is for the user, and holds no secret. */
final class FeedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FeedException(String message) {
    super(message);
  }
}
