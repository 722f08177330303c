package dev.halley.app.internal.embedded;

/** A refusal, with the code that Confluent Schema Registry gives it. */
final class RegistryError extends RuntimeException {
  static final int NO_SUBJECT = 40401;
  static final int NO_VERSION = 40402;
  static final int NO_SCHEMA = 40403;
  static final int NO_SUBJECT_CONFIG = 40408;
  static final int INCOMPATIBLE = 409;
  static final int BAD_SCHEMA = 42201;
  static final int BAD_VERSION = 42202;
  static final int BAD_LEVEL = 42203;
  static final int NOT_STORED = 50001;

  private static final long serialVersionUID = 1L;

  private final int code;

  /** The code is an HTTP status, alone or with two more digits. */
  RegistryError(int code, String message) {
    super(message);
    this.code = code;
  }

  int code() {
    return code;
  }

  int status() {
    return code < 1000 ? code : code / 100;
  }
}
