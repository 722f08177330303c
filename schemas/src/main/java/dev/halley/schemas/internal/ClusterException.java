package dev.halley.schemas.internal;

/**
 * Kafka or the registry is out of reach, or not set up as Halley needs it. No record is to blame,
 * so none goes to the dead letters.
 */
public class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ClusterException(String message) {
    super(message);
  }

  public ClusterException(String message, Throwable origin) {
    super(message, origin);
  }
}
