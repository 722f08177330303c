package dev.halley.pricing;

/** A product under the name by which its portfolio knows it. */
public record Position(String id, Product product) {
  public Position {
    if (id.isBlank() || id.length() > 120) {
      throw new PricingException("a position's id must be 1 to 120 characters");
    }
  }
}
