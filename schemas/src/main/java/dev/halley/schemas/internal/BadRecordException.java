package dev.halley.schemas.internal;

/** A record that no amount of retrying will make usable. The message is its dead letter's cause. */
public class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadRecordException(String cause) {
    super(cause);
  }

  public BadRecordException(String cause, Throwable origin) {
    super(cause, origin);
  }
}
