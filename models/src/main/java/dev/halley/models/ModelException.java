package dev.halley.models;

/** The data or settings do not allow what was asked of a model. The message is for the user. */
public class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ModelException(String message) {
    super(message);
  }
}
