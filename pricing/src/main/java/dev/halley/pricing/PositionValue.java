package dev.halley.pricing;

import java.util.Optional;

/**
 * One position's part in a valuation.
 *
 * @param fairRate the fixed rate at which it would be worth nothing, if it has a live fixed leg
 * @param settled whether all its payments lie before the valuation date
 */
public record PositionValue(
    Position position, Value value, Optional<Estimate> fairRate, boolean settled) {}
