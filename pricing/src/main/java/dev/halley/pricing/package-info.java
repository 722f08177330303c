/** Curves, products as plain data, and their valuation. Usable as a plain library. */
@NullMarked
package dev.halley.pricing;

import org.jspecify.annotations.NullMarked;
