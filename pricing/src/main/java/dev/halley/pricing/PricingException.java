package dev.halley.pricing;

/** A portfolio, product or curve cannot be valued as it stands. The message is for the user. */
public class PricingException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PricingException(String message) {
    super(message);
  }

  private PricingException(String message, Throwable origin) {
    super(message, origin);
  }

  /** The same fault, laid at the door of one position. */
  public static PricingException inPosition(String id, RuntimeException fault) {
    return new PricingException("position '" + id + "': " + fault.getMessage(), fault);
  }
}
